// What the files of trimquad._native share. Each feature has one file, and one line here and in module.cpp.
#pragma once

#include <pybind11/pybind11.h>

#include <optional>
#include <string>

#include "trimquad/mass_properties.hpp"

namespace trimquad::python {

namespace py = pybind11;

void bind_model(py::module_& module);
void bind_props(py::module_& module);
void bind_patches(py::module_& module);
void bind_integrals(py::module_& module);
void bind_solvers(py::module_& module);

/// The entry `name` of `options`, unless it is absent or None. Raises TypeError if it is no `Value`.
template <class Value>
std::optional<Value> option(const py::dict& options, const char* name) {
    if (!options.contains(name) || options[name].is_none()) return std::nullopt;
    try {
        return options[name].cast<Value>();
    } catch (const py::cast_error&) {
        throw py::type_error(std::string(name) + " cannot be " + std::string(py::repr(options[name])));
    }
}

template <class Value>
Value option_or(const py::dict& options, const char* name, Value fallback) {
    return option<Value>(options, name).value_or(fallback);
}

/// What mass_properties and placed_bodies take, from the entries that are named after the command line's options.
MassOptions mass_options(const py::dict& options);

/// The dictionaries that the JSON reports hold.
py::list to_python(const std::vector<Diagnostic>& diagnostics);

}  // namespace trimquad::python
