if(TARGET trimquad_python)
    trimquad_pytests(samples)
endif()
