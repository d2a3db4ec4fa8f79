#include "folders.hpp"

#include <algorithm>
#include <fstream>
#include <set>

#include "text.hpp"
#include "trimquad/error.hpp"

namespace trimquad::cli {
namespace {

namespace fs = std::filesystem;

/// A file with such a name gets a row even if it holds no model, so that a bad download does not go unnoticed.
bool is_named_as_model(const fs::path& file) {
    constexpr std::string_view extensions[] = {".step", ".stp", ".stpz", ".stepz", ".p21",
                                               ".iges", ".igs", ".brep", ".brp"};
    const std::string extension = lower_case(file.extension().string());
    if (extension == ".gz" || extension == ".zip") return is_named_as_model(file.stem());
    return std::ranges::count(extensions, extension) > 0;
}

bool starts_as_model(const fs::path& file) {
    std::string start(1024, '\0');
    std::ifstream stream(file, std::ios::binary);
    start.resize(stream.read(start.data(), static_cast<std::streamsize>(start.size())).gcount());
    return trimmed(start).starts_with("ISO-10303-21");
}

void add_folder(FoundFiles& found, const fs::path& folder) {
    std::error_code error;
    std::vector<fs::directory_entry> entries(fs::directory_iterator(folder, error), {});
    if (error) throw Error(folder.string() + ": the folder cannot be listed: " + error.message());
    std::sort(entries.begin(), entries.end());
    for (const fs::directory_entry& entry : entries) {
        const fs::path& path = entry.path();
        if (path.filename().string().starts_with('.')) continue;
        if (entry.is_directory(error)) {
            if (!entry.is_symlink(error)) add_folder(found, path);
        } else if (!entry.is_other(error) && (is_named_as_model(path) || starts_as_model(path))) {
            found.models.push_back(path);
        } else {
            found.others.push_back(path.string());
        }
    }
}

}  // namespace

FoundFiles find_model_files(const std::vector<fs::path>& inputs) {
    FoundFiles found;
    for (const fs::path& input : inputs) {
        if (std::error_code absent; fs::is_directory(input, absent)) {
            add_folder(found, input);
        } else {
            found.models.push_back(input);
        }
    }
    if (found.models.empty()) throw Error(inputs.front().string() + ": the folder holds no STEP, IGES or BREP file");
    std::set<fs::path> seen;
    std::erase_if(found.models, [&](const fs::path& file) {
        return !seen.insert((fs::current_path() / file).lexically_normal()).second;
    });
    return found;
}

}  // namespace trimquad::cli
