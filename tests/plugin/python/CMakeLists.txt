if(TARGET trimquad_python)
    trimquad_pytests(python)
endif()
