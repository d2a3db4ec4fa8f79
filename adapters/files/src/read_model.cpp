#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <IGESControl_Reader.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Reader.hxx>
#include <TopExp_Explorer.hxx>
#include <chrono>
#include <fstream>
#include <sstream>

#include "text.hpp"
#include "trimquad/error.hpp"
#include "trimquad/model.hpp"

namespace trimquad {
namespace {

TopoDS_Shape read_shape(const std::filesystem::path& file) {
    std::ifstream input(file, std::ios::binary);
    if (!input) throw Error("cannot open the file; check its name");
    std::ostringstream bytes;
    bytes << input.rdbuf();
    const std::string text = to_utf8(bytes.str());
    std::istringstream stream(text);
    Message::DefaultMessenger()->ChangePrinters().Clear();
    TopoDS_Shape shape;
    if (text.find("ISO-10303-21") != std::string::npos) {
        STEPControl_Reader reader;
        if (reader.ReadStream("", stream) == IFSelect_RetDone && reader.TransferRoots() > 0) shape = reader.OneShape();
    } else if (text.find("CASCADE Topology") != std::string::npos) {
        BRepTools::Read(shape, stream, BRep_Builder());
    } else {
        IGESControl_Reader reader;
        if (reader.ReadFile(file.c_str()) == IFSelect_RetDone && reader.TransferRoots() > 0) shape = reader.OneShape();
    }
    if (shape.IsNull()) throw Error("the file holds no STEP, IGES or BREP model; export it again as STEP");
    return shape;
}

}  // namespace

Model make_model(const TopoDS_Shape& shape, const std::string& name, const ReadOptions&) {
    Part part{.name = name};
    for (TopExp_Explorer it(shape, TopAbs_SOLID); it.More(); it.Next()) part.bodies.push_back({.shape = it.Current()});
    for (TopExp_Explorer it(shape, TopAbs_SHELL, TopAbs_SOLID); it.More(); it.Next())
        part.bodies.push_back({.kind = BodyKind::sheet, .shape = it.Current()});
    for (TopExp_Explorer it(shape, TopAbs_FACE, TopAbs_SHELL); it.More(); it.Next())
        part.bodies.push_back({.kind = BodyKind::sheet, .shape = it.Current()});
    return {.parts = {part}, .instances = {{.name = name, .part = 0}}};
}

Model read_model(const std::filesystem::path& file, const ReadOptions& options) {
    const auto start = std::chrono::steady_clock::now();
    try {
        Model model = make_model(read_shape(file), file.stem().string(), options);
        model.file = file;
        model.read_seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
        return model;
    } catch (const Standard_Failure& failure) {
        throw Error(std::string("OpenCASCADE cannot read the file: ") + failure.GetMessageString());
    }
}

}  // namespace trimquad
