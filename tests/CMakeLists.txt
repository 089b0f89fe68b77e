# Each test runs in an empty folder of its own, and fails if it leaves a temporary file behind.
function(add_isolated_test name)
  add_test(NAME ${name} COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/isolate.sh ${ARGN})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600 ENVIRONMENT
    "WEIR=$<TARGET_FILE:weir>;WEIR_ROOT=${PROJECT_SOURCE_DIR};WEIR_BUILD=${PROJECT_BINARY_DIR};WEIR_SANITIZE=${WEIR_SANITIZE}")
endfunction()

file(GLOB scenarios CONFIGURE_DEPENDS lua/*_test.lua)
foreach(scenario IN LISTS scenarios)
  get_filename_component(name ${scenario} NAME_WE)
  add_isolated_test(${name} $<TARGET_FILE:weir> ${scenario})
endforeach()

# It builds weir once more, so it starts first, and the short tests fill the other cores.
set_tests_properties(install_test PROPERTIES COST 1000)

# A program of each release, as compiled then and as compiled against today's header.
add_custom_target(released_program)
foreach(version v1 v2)
  foreach(program released_${version} released_${version}_rebuilt)
    add_executable(${program} fixtures/${version}-program.c)
    target_link_libraries(${program} PRIVATE libweir)
    add_dependencies(released_program ${program})
  endforeach()
  target_include_directories(released_${version} BEFORE PRIVATE fixtures/${version}-include)
endforeach()

# Built by libFuzzer in scripts/fuzz. Here they only replay what it has found.
foreach(target graph_file command_line snapshot)
  add_executable(fuzz_${target} fuzz/${target}.c)
  target_link_libraries(fuzz_${target} PRIVATE weir_command)
  if(WEIR_SANITIZE MATCHES fuzzer)
    target_link_options(fuzz_${target} PRIVATE -fsanitize=fuzzer)
  else()
    target_sources(fuzz_${target} PRIVATE fuzz/replay.c)
    file(GLOB findings CONFIGURE_DEPENDS fuzz/findings/${target}-*)
    add_isolated_test(${target}_findings $<TARGET_FILE:fuzz_${target}> ${findings})
  endif()
endforeach()

# For scripts/bench.
foreach(tool make_shape make_stream measure)
  add_executable(${tool} bench/${tool}.c)
endforeach()
target_link_libraries(make_shape PRIVATE weir_core)
target_link_libraries(make_stream PRIVATE weir_core)

# igraph is the oracle of the tests in C, and a peer in the benchmarks. weir itself does not use it.
pkg_check_modules(IGRAPH QUIET IMPORTED_TARGET igraph>=0.10)
if(IGRAPH_FOUND)
  add_executable(igraph_peer bench/igraph_peer.c)
  target_link_libraries(igraph_peer PRIVATE PkgConfig::IGRAPH)
endif()

pkg_check_modules(CMOCKA QUIET IMPORTED_TARGET cmocka)
if(NOT CMOCKA_FOUND OR NOT IGRAPH_FOUND)
  message(STATUS "cmocka or igraph was not found, so the tests in C are left out")
  return()
endif()
file(GLOB units CONFIGURE_DEPENDS unit/*_test.c)
foreach(unit IN LISTS units)
  get_filename_component(name ${unit} NAME_WE)
  add_executable(${name} ${unit})
  target_link_libraries(${name} PRIVATE weir_api weir_command PkgConfig::CMOCKA PkgConfig::IGRAPH)
  add_isolated_test(${name} $<TARGET_FILE:${name}>)
endforeach()
