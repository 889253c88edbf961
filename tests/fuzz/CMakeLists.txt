# A project of its own, which tools/checks/fuzz.sh builds with clang: the readers, and no more.
cmake_minimum_required(VERSION 3.25)
project(normpack_fuzz LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
find_package(FastFloat REQUIRED)
find_package(fmt REQUIRED)
find_package(Iconv REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
include(../../cmake/find_yaml_cpp.cmake)
find_package(ZLIB REQUIRED)
pkg_check_modules(utf8proc REQUIRED IMPORTED_TARGET libutf8proc)

set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
add_compile_options(-O1 -g1 -fno-omit-frame-pointer -ffunction-sections -fdata-sections ${sanitizers})
add_compile_options(-fclang-abi-compat=17) # names templates as the compiler of the system's fmt did
add_compile_definitions(_GLIBCXX_ASSERTIONS)
# The writers beside the readers call the rest of the framework, and are dropped.
add_link_options(${sanitizers} LINKER:--gc-sections,-z,start-stop-gc)

set(src "${PROJECT_SOURCE_DIR}/../../framework/src")
add_library(readers OBJECT formats.cpp readers.cpp table_formats.cpp ../support/workbooks.cpp)
include(parsers.cmake)
normpack_add_fuzzed_parsers(readers)
target_include_directories(readers PRIVATE .. "${src}" "${src}/../include")
target_link_libraries(readers PUBLIC
  FastFloat::fast_float fmt::fmt Iconv::Iconv nlohmann_json::nlohmann_json yaml-cpp::yaml-cpp
  PkgConfig::utf8proc ZLIB::ZLIB)
set_target_properties(readers PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
foreach(pattern IN ITEMS
    base/errors io/files/* io/parameters/* io/table/* io/text/* io/yaml/* model/* run/proof
    host/toolkit/choices
    api/config/config_text api/config/report_section api/config/run_settings api/config/sections
    api/results/* api/solve/solve)
  file(GLOB sources CONFIGURE_DEPENDS "${src}/${pattern}.cpp")
  cmake_path(GET pattern PARENT_PATH folder)
  string(MAKE_C_IDENTIFIER "${folder}" unit)
  target_sources(readers PRIVATE ${sources})
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${unit})
endforeach()

foreach(reader IN ITEMS table config result json xlsx ods pabulib dimacs)
  add_executable(fuzz_${reader})
  target_link_libraries(fuzz_${reader} PRIVATE readers)
  target_link_options(fuzz_${reader} PRIVATE LINKER:--defsym=LLVMFuzzerTestOneInput=fuzz_${reader})
endforeach()
