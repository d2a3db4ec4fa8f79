find_program(TRIMQUAD_FREECAD_CONSOLE NAMES freecadcmd)
if(TRIMQUAD_FREECAD_CONSOLE)
    trimquad_pytests(freecad)
endif()
