include(GoogleTest)
include(support/Pytest.cmake)

trimquad_add_subdirectories(core)
if(TRIMQUAD_WITH_OCCT)
    trimquad_add_subdirectories(adapters/occt adapters/files adapters/reports plugin/cli plugin/draw plugin/python
                                plugin/freecad packaging samples benchmarks)
endif()
