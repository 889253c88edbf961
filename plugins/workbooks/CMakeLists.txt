find_package(EXPAT REQUIRED)
find_package(FastFloat REQUIRED)
find_package(fmt REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(zip REQUIRED IMPORTED_TARGET libzip)

normpack_add_plugin(workbooks
  archive.cpp cell_text.cpp merged_cells.cpp ods_reader.cpp ods_writer.cpp plugin.cpp xlsx_parts.cpp
  xlsx_reader.cpp xlsx_writer.cpp xml.cpp)
target_link_libraries(normpack_workbooks PRIVATE
  EXPAT::EXPAT FastFloat::fast_float fmt::fmt PkgConfig::zip)
