trimquad_pytests(packaging LABELS slow
                 ENVIRONMENT TRIMQUAD_BUILD=${PROJECT_BINARY_DIR} CMAKE_ARGS=-DTRIMQUAD_WERROR=${TRIMQUAD_WERROR}
                             CXX=${CMAKE_CXX_COMPILER})
