find_package(fmt REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)

trimquad_library(reports)
target_link_libraries(trimquad_reports PUBLIC trimquad_files
                      PRIVATE $<BUILD_INTERFACE:trimquad_files_private> $<BUILD_INTERFACE:trimquad_core_private>
                              fmt::fmt $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
target_link_libraries(trimquad_reports_private INTERFACE trimquad_files_private fmt::fmt nlohmann_json::nlohmann_json)
