#include <Standard_Failure.hxx>

#include "bindings.hpp"
#include "figures.hpp"
#include "trimquad/error.hpp"

namespace trimquad::python {
namespace {

/// A file's name in a message need not be UTF-8.
py::str lenient_text(const std::string& text) {
    return py::bytes(text).attr("decode")("utf-8", "replace");
}

void raise_error(const std::string& message) {
    PyErr_SetObject(py::module_::import("trimquad._errors").attr("Error").ptr(), lenient_text(message).ptr());
}

void translate(std::exception_ptr thrown) {
    try {
        std::rethrow_exception(std::move(thrown));
    } catch (const Error& error) {
        raise_error(error.what());
    } catch (const Standard_Failure& failure) {
        raise_error(std::string("OpenCASCADE failed: ") + failure.GetMessageString());
    }
}

}  // namespace

py::list to_python(const std::vector<Diagnostic>& diagnostics) {
    py::list entries;
    for (const Diagnostic& diagnostic : diagnostics) {
        py::dict entry;
        entry["severity"] = reports::name_of(diagnostic.severity);
        entry["code"] = diagnostic.code;
        entry["message"] = lenient_text(diagnostic.message);
        entry["body"] = diagnostic.body == no_index ? py::object(py::none()) : py::int_(diagnostic.body);
        entries.append(entry);
    }
    return entries;
}

PYBIND11_MODULE(_native, module) {
    module.attr("version") = TRIMQUAD_VERSION;
    py::register_local_exception_translator(translate);
    bind_model(module);
    bind_props(module);
    bind_patches(module);
    bind_integrals(module);
    bind_solvers(module);
}

}  // namespace trimquad::python
