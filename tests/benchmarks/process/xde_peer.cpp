// The program that trimquad's whole process is compared with: a STEP file read through XDE, then BRepGProp, both at
// their defaults. It prints the volume and the area.
#include <BRepGProp.hxx>
#include <GProp_GProps.hxx>
#include <STEPCAFControl_Reader.hxx>
#include <TDocStd_Document.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <cstdio>

int main(int argc, char** argv) {
    Handle(TDocStd_Document) document = new TDocStd_Document("XmlXCAF");
    if (argc != 2 || !STEPCAFControl_Reader().Perform(argv[1], document)) {
        std::fputs("usage: xde_peer STEP_FILE\n", stderr);
        return 2;
    }
    TDF_LabelSequence roots;
    XCAFDoc_DocumentTool::ShapeTool(document->Main())->GetFreeShapes(roots);
    double volume = 0, area = 0;
    for (const TDF_Label& root : roots) {
        GProp_GProps solid, surface;
        BRepGProp::VolumeProperties(XCAFDoc_ShapeTool::GetShape(root), solid);
        BRepGProp::SurfaceProperties(XCAFDoc_ShapeTool::GetShape(root), surface);
        volume += solid.Mass();
        area += surface.Mass();
    }
    std::printf("%.17g %.17g\n", volume, area);
}
