set(draw_resources ${OpenCASCADE_RESOURCE_DIR}/DrawResources)
find_program(TRIMQUAD_DRAW_PROGRAM NAMES occt-draw DRAWEXE HINTS ${OpenCASCADE_BINARY_DIR})
if(NOT TARGET TKDraw OR NOT TRIMQUAD_DRAW_PROGRAM OR NOT EXISTS ${draw_resources}/DrawPlugin)
    message(STATUS "Skipping the Draw plugin: OpenCASCADE's Draw Harness was not found")
    return()
endif()

add_library(trimquad_draw MODULE commands.cpp)
set_target_properties(trimquad_draw PROPERTIES OUTPUT_NAME TKTrimquad)
# By its file, because the target also asks for Tcl's and Tk's development packages, which nothing here uses.
target_link_libraries(trimquad_draw PRIVATE trimquad_occt $<TARGET_LINKER_FILE:TKDraw>)

# Draw reads one list of plugins, so ours must hold Draw's own keys as well.
file(STRINGS ${draw_resources}/DrawPlugin keys REGEX "^[A-Za-z]")
list(APPEND keys "TRIMQUAD : TKTrimquad\n")
list(JOIN keys "\n" keys)
file(CONFIGURE OUTPUT DrawPlugin CONTENT "${keys}")

# Writes the launcher for a tree with the given folders for programs, libraries and the list of plugins.
function(trimquad_draw_launcher output bin library data)
    file(RELATIVE_PATH draw_library_from_bin ${bin} ${library})
    file(RELATIVE_PATH draw_data_from_bin ${bin} ${data})
    configure_file(trimquad-draw.in ${output} @ONLY)
endfunction()

trimquad_draw_launcher(${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/trimquad-draw ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}
                       ${CMAKE_LIBRARY_OUTPUT_DIRECTORY} ${CMAKE_CURRENT_BINARY_DIR})
trimquad_draw_launcher(installed/trimquad-draw ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/trimquad
                       ${CMAKE_INSTALL_FULL_LIBDIR}/trimquad)
install(TARGETS trimquad_draw DESTINATION ${CMAKE_INSTALL_LIBDIR}/trimquad COMPONENT draw)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/DrawPlugin DESTINATION ${CMAKE_INSTALL_LIBDIR}/trimquad COMPONENT draw)
install(PROGRAMS ${CMAKE_CURRENT_BINARY_DIR}/installed/trimquad-draw TYPE BIN COMPONENT draw)
