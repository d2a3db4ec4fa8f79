if(TARGET trimquad_draw)
    trimquad_pytests(draw ENVIRONMENT TRIMQUAD_DRAW=${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/trimquad-draw)
endif()
