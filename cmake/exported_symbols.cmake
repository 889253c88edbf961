# The library's exports, as a version script. It matches mangled names, since a demangled one may
# start with its return type.

function(normpack_mangle name result)
  string(LENGTH "${name}" length)
  set(${result} "${length}${name}" PARENT_SCOPE)
endfunction()

# Members are in lower case, which leaves out a nested class that is only named, such as Run::State.
macro(normpack_export_class class)
  foreach(member IN ITEMS "[CD][0-2]" "[a-z]" "[1-9][a-z]" "[1-9][0-9][a-z]")
    list(APPEND patterns "_ZN8normpack${class}${member}*" "_ZNK8normpack${class}${member}*")
  endforeach()
  list(APPEND patterns "_ZT[ISV]N8normpack${class}E" "_ZThn*_N8normpack${class}[D0-9]*"
    "_ZThn*_NK8normpack${class}[0-9]*")
endmacro()

# normpack_export_only(TARGET HEADER...) hides all but the classes and functions that those declare.
function(normpack_export_only target)
  set(patterns "")
  foreach(header IN LISTS ARGN)
    file(READ "${header}" text)
    string(REGEX REPLACE "//[^\n]*|\\[\\[[^]]*\\]\\]|[][;\\]" "" text "${text}")
    string(REPLACE "\n" ";" lines "${text}")
    foreach(line IN LISTS lines)
      if(line MATCHES "^(class|struct) ([A-Za-z0-9]+) ")
        normpack_mangle(${CMAKE_MATCH_2} outer)
        normpack_export_class(${outer})
      elseif(line MATCHES "^  (class|struct) ([A-Za-z0-9]+) ")
        normpack_mangle(${CMAKE_MATCH_2} inner)
        normpack_export_class(${outer}${inner})
      elseif(line MATCHES "^( ?[a-zA-Z][^=]* )?([a-z][a-z0-9_]*)\\(")
        normpack_mangle(${CMAKE_MATCH_2} function)
        list(APPEND patterns "_ZN8normpack${function}[BE]*")
      endif()
    endforeach()
  endforeach()

  list(REMOVE_DUPLICATES patterns)
  list(JOIN patterns ";\n    " exported)
  set(script "${CMAKE_CURRENT_BINARY_DIR}/${target}.map")
  file(CONFIGURE OUTPUT "${script}" CONTENT "{\n  global:\n    @exported@;\n  local: *;\n};\n")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
  target_link_options(${target} PRIVATE "LINKER:--version-script=${script}")
  set_property(TARGET ${target} APPEND PROPERTY LINK_DEPENDS "${script}")
endfunction()
