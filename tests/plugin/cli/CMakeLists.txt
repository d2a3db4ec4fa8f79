find_program(TRIMQUAD_PYTEST NAMES pytest-3 pytest)
if(NOT TRIMQUAD_PYTEST)
    return()
endif()

file(GLOB files CONFIGURE_DEPENDS test_*.py)
foreach(file ${files})
    string(REGEX REPLACE ".*/test_(.*)\\.py$" "\\1" topic ${file})
    add_test(NAME cli.${topic} COMMAND ${TRIMQUAD_PYTEST} -q -p no:cacheprovider test_${topic}.py
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    set_tests_properties(cli.${topic} PROPERTIES
                         ENVIRONMENT "TRIMQUAD=$<TARGET_FILE:trimquad>;PYTHONDONTWRITEBYTECODE=1")
endforeach()
