find_program(TRIMQUAD_PYTEST NAMES pytest-3 pytest)

# Declares the test PREFIX.TOPIC for each test_TOPIC.py in the folder. They run under the Python that the package is
# built for, if it is, and can import the package and the helpers in support/ and plugin/cli/.
function(trimquad_pytests prefix)
    cmake_parse_arguments(PARSE_ARGV 1 given "" "LABELS" "ENVIRONMENT")
    if(TARGET trimquad_python)
        set(pytest ${TRIMQUAD_PYTHON} -m pytest)
    elseif(TRIMQUAD_PYTEST)
        set(pytest ${TRIMQUAD_PYTEST})
    else()
        return()
    endif()
    set(tests ${PROJECT_SOURCE_DIR}/tests)
    set(environment TRIMQUAD=$<TARGET_FILE:trimquad> PYTHONDONTWRITEBYTECODE=1 PYTEST_DISABLE_PLUGIN_AUTOLOAD=1
                    PYTHONPATH=${PROJECT_BINARY_DIR}/python:${tests}/support:${tests}/plugin/cli ${given_ENVIRONMENT})
    file(GLOB files CONFIGURE_DEPENDS test_*.py)
    foreach(file ${files})
        string(REGEX REPLACE ".*/test_(.*)\\.py$" "\\1" topic ${file})
        add_test(NAME ${prefix}.${topic} COMMAND ${pytest} -q -p no:cacheprovider test_${topic}.py
                 WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
        set_tests_properties(${prefix}.${topic} PROPERTIES ENVIRONMENT "${environment}" LABELS "${given_LABELS}")
    endforeach()
endfunction()
