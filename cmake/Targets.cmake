# Build settings, and the functions that declare the project's targets.
include(GNUInstallDirs)

if(trimquad_is_top_level)
    if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
        set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
    endif()
    find_program(CCACHE_PROGRAM ccache)
    if(CCACHE_PROGRAM AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
        set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE_PROGRAM})
    endif()
    set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

add_compile_options(-Wall -Wextra -Wno-missing-field-initializers -fno-math-errno -fno-semantic-interposition)
if(TRIMQUAD_WERROR)
    add_compile_options(-Werror)
endif()
if(TRIMQUAD_SANITIZE)
    add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
    add_link_options(-fsanitize=address,undefined)
endif()

function(trimquad_add_subdirectories)
    foreach(folder ${ARGN})
        add_subdirectory(${folder})
    endforeach()
endfunction()

# Declares the static library trimquad_NAME (trimquad::NAME) from src/, with the public headers in include/.
# The project's own targets reach its private headers by linking trimquad_NAME_private.
function(trimquad_library name)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
    add_library(trimquad_${name} STATIC ${sources})
    add_library(trimquad::${name} ALIAS trimquad_${name})
    set_target_properties(trimquad_${name} PROPERTIES EXPORT_NAME ${name})
    set_property(GLOBAL APPEND PROPERTY trimquad_libraries ${name})
    target_compile_features(trimquad_${name} PUBLIC cxx_std_20)
    target_include_directories(trimquad_${name}
        PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
        PRIVATE src)
    add_library(trimquad_${name}_private INTERFACE)
    target_include_directories(trimquad_${name}_private INTERFACE src)
    target_link_libraries(trimquad_${name}_private INTERFACE trimquad_${name})
endfunction()

# Declares the GoogleTest program NAME_tests from the folder's *.cpp, linked with the libraries that follow.
function(trimquad_tests name)
    file(GLOB sources CONFIGURE_DEPENDS *.cpp)
    add_executable(${name}_tests ${sources})
    target_include_directories(${name}_tests PRIVATE ${PROJECT_SOURCE_DIR}/tests)
    target_link_libraries(${name}_tests PRIVATE ${ARGN} GTest::gtest_main)
    # Tests spend their time in the libraries, so optimising them would only slow the build.
    target_compile_options(${name}_tests PRIVATE -O0)
    gtest_discover_tests(${name}_tests TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endfunction()
