trimquad_library(occt)
target_include_directories(trimquad_occt SYSTEM PUBLIC ${OpenCASCADE_INCLUDE_DIR})
target_link_libraries(trimquad_occt PUBLIC trimquad_core ${TRIMQUAD_OCCT_MODELING}
                      PRIVATE $<BUILD_INTERFACE:trimquad_core_private>)
