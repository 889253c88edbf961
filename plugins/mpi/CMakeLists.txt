option(NORMPACK_MPI "Build the plugin for mpirun if MPI is installed" ON)
if(NORMPACK_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI QUIET COMPONENTS CXX)
endif()
if(NOT NORMPACK_MPI OR NOT MPI_CXX_FOUND)
  message(STATUS "normpack is built without MPI, so it will not run under mpirun")
  return()
endif()

normpack_add_plugin(mpi plugin.cpp)
target_link_libraries(normpack_mpi PRIVATE MPI::MPI_CXX)
# Only a run under mpirun loads this folder.
set_target_properties(normpack_mpi PROPERTIES
  DISABLE_PRECOMPILE_HEADERS ON
  NORMPACK_SUBFOLDER messengers
  LIBRARY_OUTPUT_DIRECTORY "$<1:${PROJECT_BINARY_DIR}/plugins/messengers>")
