// Writes the models in samples/models: make_models FOLDER
#include <BRepAdaptor_Curve.hxx>
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepAlgoAPI_Fuse.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepFilletAPI_MakeFillet.hxx>
#include <BRepOffsetAPI_ThruSections.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <STEPCAFControl_Writer.hxx>
#include <ShapeUpgrade_UnifySameDomain.hxx>
#include <TDataStd_Name.hxx>
#include <TDocStd_Document.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <array>
#include <gp_Elips.hxx>
#include <iostream>
#include <string>

namespace {

constexpr double bore_height = 40, bolt_offset = 45;

TopoDS_Shape rod(const gp_Pnt& from, const gp_Dir& along, double radius, double length) {
    return BRepPrimAPI_MakeCylinder({from, along}, radius, length);
}

TopoDS_Shape fuse(const TopoDS_Shape& a, const TopoDS_Shape& b) {
    ShapeUpgrade_UnifySameDomain merged(BRepAlgoAPI_Fuse(a, b).Shape());
    merged.Build();
    return merged.Shape();
}

TopoDS_Shape cut(const TopoDS_Shape& a, const TopoDS_Shape& b) {
    return BRepAlgoAPI_Cut(a, b);
}

/// Rounds the edges for whose end points `chosen` holds.
template <class Chosen>
TopoDS_Shape fillet(const TopoDS_Shape& shape, double radius, Chosen chosen) {
    BRepFilletAPI_MakeFillet rounded(shape);
    for (TopExp_Explorer edges(shape, TopAbs_EDGE); edges.More(); edges.Next()) {
        const BRepAdaptor_Curve edge(TopoDS::Edge(edges.Current()));
        if (chosen(edge.Value(edge.FirstParameter()), edge.Value(edge.LastParameter())))
            rounded.Add(radius, edge.Edge());
    }
    return rounded;
}

/// A pillow block: a foot, an upright with a bore, two countersunk bolt holes and a slanted grease hole.
TopoDS_Shape bracket() {
    constexpr double foot_top = 12;
    const auto upright = [](const gp_Pnt& a, const gp_Pnt& b) { return a.Z() != b.Z(); };
    const auto at_the_root = [](const gp_Pnt& a, const gp_Pnt& b) {
        const auto is_on_root = [](const gp_Pnt& p) {
            return std::abs(p.Z() - foot_top) < 1e-6 && std::abs(p.X()) < 30;
        };
        return is_on_root(a) && is_on_root(b);
    };
    TopoDS_Shape body = fillet(BRepPrimAPI_MakeBox(gp_Pnt(-60, -20, 0), gp_Pnt(60, 20, foot_top)), 8, upright);
    body = fuse(body, BRepPrimAPI_MakeBox(gp_Pnt(-26, -11, foot_top), gp_Pnt(26, 11, bore_height)));
    body = fuse(body, rod({0, -11, bore_height}, gp::DY(), 26, 22));
    body = cut(fillet(body, 4, at_the_root), rod({0, -20, bore_height}, gp::DY(), 15, 40));
    for (const double x : {-bolt_offset, bolt_offset}) {
        body = cut(body, rod({x, 0, 0}, gp::DZ(), 5.5, foot_top));
        body = cut(body, BRepPrimAPI_MakeCone({{x, 0, foot_top - 2}, gp::DZ()}, 5, 8, 3));
    }
    return cut(body, rod({0, 0, bore_height}, {1, 0, 2}, 2.5, 30));
}

TopoDS_Shape bushing() {
    return cut(rod({0, -11, 0}, gp::DY(), 15, 22), rod({0, -11, 0}, gp::DY(), 10, 22));
}

TopoDS_Shape bolt() {
    return fuse(rod({0, 0, -10}, gp::DZ(), 5, 22), rod({0, 0, 12}, gp::DZ(), 8, 7));
}

/// A free-form duct with a wall 2 mm thick, from a round inlet to a flat outlet.
TopoDS_Shape duct() {
    const auto loft = [](double inset) {
        BRepOffsetAPI_ThruSections sections(true);
        for (const auto& [x, z, wide, narrow] :
             {std::array{0., 0., 21., 20.}, {4., 30., 24., 18.}, {18., 60., 32., 12.}, {24., 90., 36., 9.}}) {
            const gp_Elips oval({{x, 0, z}, gp::DZ(), gp::DY()}, wide - inset, narrow - inset);
            sections.AddWire(BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(oval)));
        }
        return sections.Shape();
    };
    return cut(loft(0), loft(2));
}

class Document {
public:
    TDF_Label add_part(const TopoDS_Shape& shape, const char* name) {
        return named(shapes_->AddShape(TopExp_Explorer(shape, TopAbs_SOLID).Current(), false), name);
    }
    TDF_Label add_assembly(const char* name) { return named(shapes_->NewShape(), name); }

    void place(const TDF_Label& assembly, const TDF_Label& part, const char* name, const gp_Vec& at) {
        gp_Trsf move;
        move.SetTranslation(at);
        named(shapes_->AddComponent(assembly, part, move), name);
    }

    bool write(const std::string& path) {
        shapes_->UpdateAssemblies();
        STEPCAFControl_Writer writer;
        return writer.Perform(document_, path.c_str());
    }

private:
    static TDF_Label named(const TDF_Label& label, const char* name) {
        TDataStd_Name::Set(label, name);
        return label;
    }

    Handle(TDocStd_Document) document_ = new TDocStd_Document("XmlXCAF");
    Handle(XCAFDoc_ShapeTool) shapes_ = XCAFDoc_DocumentTool::ShapeTool(document_->Main());
};

bool write_part(const TopoDS_Shape& shape, const char* name, const std::string& path) {
    Document document;
    document.add_part(shape, name);
    return document.write(path);
}

bool write_bearing(const std::string& path) {
    Document document;
    const TDF_Label bearing = document.add_assembly("Bearing"), fastener = document.add_part(bolt(), "Bolt");
    document.place(bearing, document.add_part(bracket(), "Bracket"), "Bracket", {0, 0, 0});
    document.place(bearing, document.add_part(bushing(), "Bushing"), "Bushing", {0, 0, bore_height});
    document.place(bearing, fastener, "Left bolt", {-bolt_offset, 0, 0});
    document.place(bearing, fastener, "Right bolt", {bolt_offset, 0, 0});
    return document.write(path);
}

}  // namespace

int main(int count, char** arguments) {
    if (count != 2) {
        std::cerr << "usage: make_models FOLDER\n";
        return 2;
    }
    const std::string folder = arguments[1];
    const bool written = write_part(bracket(), "Bracket", folder + "/bracket.step") &&
                         write_part(duct(), "Duct", folder + "/duct.step") && write_bearing(folder + "/bearing.step");
    return written ? 0 : 1;
}
