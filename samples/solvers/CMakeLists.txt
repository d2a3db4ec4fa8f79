add_executable(mesh_transfer mesh_transfer.cpp)
target_link_libraries(mesh_transfer PRIVATE trimquad::occt TKPrim TKBO)
target_compile_options(mesh_transfer PRIVATE -O0)
