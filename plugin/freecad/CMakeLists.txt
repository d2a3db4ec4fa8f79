set(destination ${CMAKE_INSTALL_DATADIR}/trimquad/freecad)
install(FILES Trimquad.FCMacro DESTINATION ${destination} COMPONENT freecad)
install(DIRECTORY trimquad_freecad DESTINATION ${destination} COMPONENT freecad PATTERN __pycache__ EXCLUDE)
install(PROGRAMS install.py DESTINATION ${destination} COMPONENT freecad)

file(RELATIVE_PATH from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/trimquad/freecad/install.py)
file(CREATE_LINK ${from_bin} ${CMAKE_CURRENT_BINARY_DIR}/trimquad-install-macro SYMBOLIC)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/trimquad-install-macro TYPE BIN COMPONENT freecad)
