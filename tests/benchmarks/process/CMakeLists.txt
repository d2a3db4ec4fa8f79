add_executable(xde_peer xde_peer.cpp)
target_include_directories(xde_peer SYSTEM PRIVATE ${OpenCASCADE_INCLUDE_DIR})
target_link_libraries(xde_peer PRIVATE ${TRIMQUAD_OCCT_XDE} ${TRIMQUAD_OCCT_EXCHANGE} ${TRIMQUAD_OCCT_MODELING})
