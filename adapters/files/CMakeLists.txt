find_package(ZLIB REQUIRED)
find_package(fmt REQUIRED)
find_package(Iconv REQUIRED)
find_package(muparser REQUIRED)

trimquad_library(files)
target_link_libraries(trimquad_files PUBLIC trimquad_occt
                      PRIVATE $<BUILD_INTERFACE:trimquad_core_private> ${TRIMQUAD_OCCT_EXCHANGE} TKShHealing
                              ZLIB::ZLIB fmt::fmt Iconv::Iconv muparser::muparser)
