find_package(Boost 1.74 CONFIG REQUIRED)
find_package(doctest REQUIRED)
find_package(fmt REQUIRED)
find_package(ZLIB REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC main.cpp ${support_sources})
# Each program chooses its library.
target_include_directories(test_support PUBLIC . "${PROJECT_SOURCE_DIR}/framework/include")
target_link_libraries(test_support PUBLIC doctest::doctest fmt::fmt PRIVATE Boost::headers)
# Brute force takes much of the tests' time, so of this library only doctest is optimised lightly.
set_source_files_properties(main.cpp PROPERTIES
  COMPILE_OPTIONS "${light_optimisation}" SKIP_PRECOMPILE_HEADERS ON)
# Each assertion becomes one call, which compiles several times faster.
target_compile_definitions(test_support PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang" AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 22)
  # doctest would name each test by its line, and the sources of one unit would clash.
  target_compile_definitions(test_support PUBLIC DOCTEST_COUNTER=__COUNTER__)
  target_compile_options(test_support PUBLIC -Wno-c2y-extensions)
endif()

# One program for each folder of tests: framework/config/*_test.cpp give test_framework_config.
get_property(plugins GLOBAL PROPERTY NORMPACK_PLUGINS)
file(GLOB_RECURSE folders CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *_test.cpp)
list(TRANSFORM folders REPLACE "/[^/]*$" "")
list(REMOVE_DUPLICATES folders)
foreach(folder IN LISTS folders)
  string(REPLACE "/" "_" program "test_${folder}")
  file(GLOB sources CONFIGURE_DEPENDS "${folder}/*.cpp")
  add_executable(${program} ${sources})
  target_link_libraries(${program} PRIVATE test_support)
  normpack_optimise_lightly(${program})
  if(folder MATCHES "^(framework|fuzz)" AND NOT folder STREQUAL "framework/embedding")
    target_link_libraries(${program} PRIVATE normpack_internals)
  else()
    target_link_libraries(${program} PRIVATE normpack::framework)
  endif()
  if(plugins)
    add_dependencies(${program} ${plugins})
  endif()
  add_test(NAME ${program} COMMAND ${program})
endforeach()
target_link_libraries(test_framework_table PRIVATE ZLIB::ZLIB)
include(fuzz/parsers.cmake)
normpack_add_fuzzed_parsers(test_fuzz)
set_tests_properties(test_fuzz PROPERTIES WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/fuzz")

target_link_libraries(test_contracts PRIVATE normpack_contracts)
target_link_libraries(test_report PRIVATE normpack_report)

add_subdirectory(tools/fixtures)
add_subdirectory(tools/released)
add_subdirectory(install)

if(NORMPACK_PYTHON)
  find_package(Python REQUIRED COMPONENTS Interpreter)
  add_test(NAME test_python COMMAND Python::Interpreter -B -m pytest -q -p no:cacheprovider
    "${CMAKE_CURRENT_SOURCE_DIR}/tools/python")
  set_tests_properties(test_python PROPERTIES ENVIRONMENT
    "PYTHONPATH=${PROJECT_BINARY_DIR}/python;NORMPACK=$<TARGET_FILE:normpack>")
endif()

find_package(Python3 3.11 COMPONENTS Interpreter)
if(Python3_FOUND)
  add_test(NAME test_manual COMMAND Python3::Interpreter -B -m unittest manual_test examples_test
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/docs")
  set_tests_properties(test_manual PROPERTIES ENVIRONMENT "NORMPACK=$<TARGET_FILE:normpack>")
  add_test(NAME test_benchmark
    COMMAND Python3::Interpreter -B -m unittest
      location_test models_test published_test scoring_test shapes_test verifier_test
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/tools/benchmark")
  add_test(NAME test_capabilities
    COMMAND Python3::Interpreter -B "${CMAKE_CURRENT_SOURCE_DIR}/tools/benchmark/capabilities_test.py")
  set_tests_properties(test_benchmark test_capabilities PROPERTIES ENVIRONMENT
    "PYTHONPATH=${PROJECT_SOURCE_DIR}/tools;NORMPACK=$<TARGET_FILE:normpack>")

  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND NOT NORMPACK_SANITIZE) # it reads only the headers
    add_test(NAME test_layouts
      COMMAND Python3::Interpreter -B "${CMAKE_CURRENT_SOURCE_DIR}/tools/layouts_test.py")
    set_tests_properties(test_layouts PROPERTIES ENVIRONMENT "CXX=${CMAKE_CXX_COMPILER}")
  endif()

  find_program(NORMPACK_CHROMIUM chromium)
  if(NORMPACK_CHROMIUM)
    add_test(NAME test_report_in_browser
      COMMAND Python3::Interpreter -B "${CMAKE_CURRENT_SOURCE_DIR}/report/browser_test.py")
    set_tests_properties(test_report_in_browser PROPERTIES TIMEOUT 600 ENVIRONMENT
      "CHROMIUM=${NORMPACK_CHROMIUM};NORMPACK=$<TARGET_FILE:normpack>")
  else()
    message(STATUS "No chromium: reports will not be tested in a browser")
  endif()
endif()
