add_executable(make_models make_models.cpp)
target_include_directories(make_models SYSTEM PRIVATE ${OpenCASCADE_INCLUDE_DIR})
target_link_libraries(make_models PRIVATE ${TRIMQUAD_OCCT_MODELING} ${TRIMQUAD_OCCT_EXCHANGE} ${TRIMQUAD_OCCT_XDE}
                      TKPrim TKBO TKFillet TKOffset TKShHealing)
target_compile_options(make_models PRIVATE -O0)

add_subdirectory(solvers)
