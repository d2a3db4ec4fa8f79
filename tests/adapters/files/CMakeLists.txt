find_package(ZLIB REQUIRED)
find_package(fmt REQUIRED)

trimquad_tests(files trimquad_files_private ${TRIMQUAD_OCCT_EXCHANGE} ${TRIMQUAD_OCCT_XDE} TKPrim TKBO TKFillet
               ZLIB::ZLIB fmt::fmt GTest::gmock)
