#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace trimquad::cli {

struct FoundFiles {
    std::vector<std::filesystem::path> models;
    /// What else the folders hold.
    std::vector<std::string> others;
};

/// Each input that is not a folder, and the models in and below each that is, by name and once each. Hidden files and
/// links to folders are passed over. Throws Error if there is none, or if a folder cannot be listed.
FoundFiles find_model_files(const std::vector<std::filesystem::path>& inputs);

}  // namespace trimquad::cli
