# The targets above libweir: the program, the module for stock Lua, and the cluster front end.
pkg_check_modules(WEIR_JANSSON REQUIRED IMPORTED_TARGET jansson)
pkg_check_modules(WEIR_READLINE REQUIRED IMPORTED_TARGET readline)
pkg_search_module(WEIR_LUA REQUIRED IMPORTED_TARGET lua5.4>=5.4.3 lua-5.4>=5.4.3 lua54>=5.4.3 lua>=5.4.3)

file(GLOB_RECURSE embedded CONFIGURE_DEPENDS lua/*.lua src/render/*.html src/render/*.css src/render/*.js)
add_custom_command(OUTPUT embedded.c
  COMMAND ${CMAKE_COMMAND} "-DFILES=${embedded}" -DROOT=${PROJECT_SOURCE_DIR}
          -P ${PROJECT_SOURCE_DIR}/src/package/embed.cmake
  DEPENDS ${embedded} src/package/embed.cmake VERBATIM)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/samples ${PROJECT_BINARY_DIR}/samples SYMBOLIC)
set(samples ${CMAKE_INSTALL_FULL_DATADIR}/weir/samples)
file(RELATIVE_PATH samples_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${samples})

add_layer(weir_command render command record follow)
target_sources(weir_command PRIVATE embedded.c)
target_link_libraries(weir_command PUBLIC weir_core PkgConfig::WEIR_JANSSON)
set_source_files_properties(src/command/workbench.c PROPERTIES COMPILE_DEFINITIONS
  "WEIR_SAMPLES_FROM_BIN=\"${samples_from_bin}\";WEIR_SAMPLES_INSTALLED=\"${samples}\"")

# The module takes Lua from the interpreter that loads it, so only the program links Lua.
add_layer(weir_script script)
target_include_directories(weir_script SYSTEM PUBLIC ${WEIR_LUA_INCLUDE_DIRS})
target_link_libraries(weir_script PUBLIC weir_command)

add_library(weir_module MODULE src/script/stock.c)
target_link_libraries(weir_module PRIVATE weir_script)
set_target_properties(weir_module PROPERTIES PREFIX "" OUTPUT_NAME weir LIBRARY_OUTPUT_DIRECTORY lua)

file(GLOB shell_sources CONFIGURE_DEPENDS src/shell/*.c)
add_executable(weir ${shell_sources})
target_compile_options(weir PRIVATE ${warnings})
target_link_libraries(weir PRIVATE weir_script PkgConfig::WEIR_LUA PkgConfig::WEIR_READLINE)

if(WEIR_MPI)
  pkg_search_module(WEIR_MPI_C QUIET IMPORTED_TARGET mpi-c ompi-c mpich)
endif()
if(WEIR_MPI AND WEIR_MPI_C_FOUND)
  file(GLOB mpi_sources CONFIGURE_DEPENDS src/mpi/*.c)
  add_executable(weir-mpi ${mpi_sources})
  target_compile_options(weir-mpi PRIVATE ${warnings})
  target_link_libraries(weir-mpi PRIVATE weir_command PkgConfig::WEIR_MPI_C)
endif()
