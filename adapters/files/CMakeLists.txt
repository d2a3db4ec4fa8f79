find_package(ZLIB REQUIRED)
find_package(fmt REQUIRED)
find_package(Iconv REQUIRED)
find_package(muparser REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)

trimquad_library(files)
target_link_libraries(trimquad_files PUBLIC trimquad_occt
                      PRIVATE $<BUILD_INTERFACE:trimquad_core_private> ${TRIMQUAD_OCCT_EXCHANGE} TKShHealing
                              ZLIB::ZLIB fmt::fmt Iconv::Iconv muparser::muparser
                              $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
