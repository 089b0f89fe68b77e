cmake_minimum_required(VERSION 3.21)
file(STRINGS src/weir.h version_line REGEX "define WEIR_VERSION")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(weir VERSION ${version} DESCRIPTION "A workbench for graph streams" LANGUAGES C)

option(WEIR_PROGRAM "Build the program and the Lua module, not just libweir" ${PROJECT_IS_TOP_LEVEL})
option(WEIR_TESTS "Build the tests, if cmocka is found" ${PROJECT_IS_TOP_LEVEL})
option(WEIR_MPI "Build weir-mpi, if MPI is found" ON)
option(WEIR_ISAL "Read gzip with ISA-L, if it is found" ON)
option(WEIR_STRICT "Treat warnings in the source as errors" OFF)
set(WEIR_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined or thread")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Kind of build" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
include(GNUInstallDirs)

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(BZip2 REQUIRED)
pkg_check_modules(WEIR_CORE REQUIRED IMPORTED_TARGET
  libxxhash libarchive zlib libzstd expat libutf8proc)
if(WEIR_ISAL)
  pkg_check_modules(WEIR_LIBISAL QUIET IMPORTED_TARGET libisal)
endif()

add_compile_definitions(_GNU_SOURCE _FILE_OFFSET_BITS=64)
# Fused multiply-adds round differently, and answers must not depend on the processor.
add_compile_options(-ffp-contract=off)
if(WEIR_SANITIZE)
  add_compile_options(-fsanitize=${WEIR_SANITIZE} -fno-sanitize-recover=all -g1)
  add_link_options(-fsanitize=${WEIR_SANITIZE})
endif()

set(warnings -Wall -Wextra -Wno-missing-field-initializers $<$<C_COMPILER_ID:GNU>:-Wno-format-truncation>)
if(WEIR_STRICT)
  list(APPEND warnings -Werror -Wshadow -Wconversion -Wmissing-prototypes -Wstrict-prototypes -Wvla)
endif()

# A layer is the C files of some folders of src/, and of their subfolders.
function(add_layer name)
  list(TRANSFORM ARGN REPLACE "(.+)" "src/\\1/*.c" OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  add_library(${name} STATIC ${sources})
  target_include_directories(${name} PUBLIC src)
  target_compile_options(${name} PRIVATE ${warnings})
endfunction()

add_layer(weir_core base graph passes stream summary session query verify)
target_link_libraries(weir_core PUBLIC PkgConfig::WEIR_CORE BZip2::BZip2 Threads::Threads m)
if(WEIR_ISAL AND WEIR_LIBISAL_FOUND)
  target_link_libraries(weir_core PUBLIC PkgConfig::WEIR_LIBISAL)
  set_source_files_properties(src/stream/read/decompress.c PROPERTIES COMPILE_DEFINITIONS WEIR_HAVE_ISAL=1)
endif()

# The tests in C link these objects with the rest, and so can see behind weir.h.
file(GLOB api_sources CONFIGURE_DEPENDS src/library/*.c)
add_library(weir_api OBJECT ${api_sources})
target_compile_options(weir_api PRIVATE ${warnings})
target_link_libraries(weir_api PUBLIC weir_core)

add_library(libweir SHARED)
add_library(weir::weir ALIAS libweir)
target_link_libraries(libweir PRIVATE weir_api)
configure_file(src/weir.h include/weir.h COPYONLY)
target_include_directories(libweir INTERFACE
  $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(libweir PROPERTIES
  OUTPUT_NAME weir EXPORT_NAME weir VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

if(WEIR_PROGRAM)
  include(src/package/program.cmake)
endif()
if(PROJECT_IS_TOP_LEVEL)
  include(src/package/install.cmake)
endif()
if(WEIR_PROGRAM AND WEIR_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
