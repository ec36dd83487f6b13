# sortcheck-coq: compiles the proofs, extracts the checker from them and links it with its driver and its oracle.
find_program(COQC coqc REQUIRED)
find_program(OCAMLOPT ocamlopt REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(COQ_NAUTY REQUIRED nauty)
pkg_check_modules(COQ_NATIVE REQUIRED IMPORTED_TARGET libzstd libsodium)
find_library(NAUTY_64_LIBRARY NAMES libnautyL1.a nautyL1 HINTS ${COQ_NAUTY_LIBRARY_DIRS} REQUIRED)

function(ask result)
  execute_process(COMMAND ${ARGN} OUTPUT_VARIABLE said OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
  set(${result} "${said}" PARENT_SCOPE)
endfunction()
ask(coq_library ${COQC} -where)
ask(coq_versions ${COQC} -print-version)
ask(ocaml_library ${OCAMLOPT} -where)
ask(ocaml_version ${OCAMLOPT} -version)
string(REGEX REPLACE " .*" "" coq_version "${coq_versions}")
# Extraction turns Coq's primitive integers into calls of this module, which Coq's kernel itself computes with.
find_path(COQ_CORE kernel/uint63.ml HINTS ${coq_library}/../coq-core ${ocaml_library}/coq-core REQUIRED)

# Each file may use those before it.
set(theories
    Statement Lists Posets Classes Extensions Edges Trees Examples Results Words Rows Tallies Counting Outcomes
    Invariant Tables Keys Sets Scope Listing Layers Answers Certificate Lemmas Obligations Refutations Matrices
    Strategies Check Theorem Extract)
set(modules native numbers report frame message reader oracle processes storage verdict options command)

set(proofs ${CMAKE_CURRENT_BINARY_DIR}/theories)
set(objects ${CMAKE_CURRENT_BINARY_DIR}/ocaml)
file(MAKE_DIRECTORY ${proofs} ${objects})

set(compiled "")
foreach(theory IN LISTS theories)
  set(source ${CMAKE_CURRENT_SOURCE_DIR}/theories/${theory}.v)
  add_custom_command(
    OUTPUT ${proofs}/${theory}.vo
    COMMAND ${COQC} -q -noglob -Q . Sortcheck -o ${theory}.vo ${source}
    DEPENDS ${source} ${compiled} WORKING_DIRECTORY ${proofs} VERBATIM)
  set(compiled ${proofs}/${theory}.vo)
endforeach()

# The digest is that of `find checker/coq -type f | LC_ALL=C sort | xargs sha256sum`.
file(GLOB_RECURSE sources RELATIVE ${PROJECT_SOURCE_DIR} CONFIGURE_DEPENDS *)
set(listing "")
foreach(source IN LISTS sources)
  file(SHA256 ${PROJECT_SOURCE_DIR}/${source} digest)
  string(APPEND listing "${digest}  ${source}\n")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${source})
endforeach()
string(SHA256 digest "${listing}")
file(CONFIGURE OUTPUT ${objects}/build.ml CONTENT [[
let source = "@digest@"
let version = "sortcheck-coq @PROJECT_VERSION@, source @digest@, compiler Coq @coq_version@ and OCaml @ocaml_version@"
]] @ONLY)

list(TRANSFORM modules APPEND .ml OUTPUT_VARIABLE driver)
list(TRANSFORM driver PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/driver/ OUTPUT_VARIABLE driver_paths)
add_custom_command(
  OUTPUT ${objects}/checker.cmxa
  COMMAND ${CMAKE_COMMAND} -E copy ${COQ_CORE}/kernel/uint63.mli ${COQ_CORE}/kernel/uint63.ml ${proofs}/verified.mli
          ${proofs}/verified.ml ${driver_paths} .
  COMMAND ${OCAMLOPT} -inline 100 $<$<BOOL:${SORTCERT_WERROR}>:-warn-error$<SEMICOLON>+a> -a -o checker.cmxa
          uint63.mli uint63.ml verified.mli verified.ml build.ml ${driver}
  DEPENDS ${compiled} ${objects}/build.ml ${driver_paths} WORKING_DIRECTORY ${objects} COMMAND_EXPAND_LISTS VERBATIM)
add_custom_target(sortcheck_coq_ocaml DEPENDS ${objects}/checker.cmxa)
set_target_properties(sortcheck_coq_ocaml PROPERTIES PROOFS ${proofs} OBJECTS ${objects})

add_library(sortcheck_coq_native STATIC native/label.cpp native/system.cpp)
target_include_directories(sortcheck_coq_native SYSTEM PRIVATE ${COQ_NAUTY_INCLUDE_DIRS})
target_compile_definitions(sortcheck_coq_native PRIVATE WORDSIZE=64 MAXN=WORDSIZE)
target_link_libraries(
  sortcheck_coq_native PUBLIC ${NAUTY_64_LIBRARY} PkgConfig::COQ_NATIVE ${COQ_CORE}/vm/libcoqrun_stubs.a
  ${ocaml_library}/libunix.a ${ocaml_library}/libcamlstr.a ${ocaml_library}/libasmrun.a ${CMAKE_DL_LIBS})

# sortcheck_coq_program(TARGET MAIN): the checker, with the OCaml file MAIN as its last module.
function(sortcheck_coq_program target main)
  get_target_property(objects sortcheck_coq_ocaml OBJECTS)
  cmake_path(GET main STEM module)
  add_custom_command(
    OUTPUT ${target}.o
    COMMAND ${OCAMLOPT} -I ${objects} -c -o ${module}.cmx ${CMAKE_CURRENT_SOURCE_DIR}/${main}
    COMMAND ${OCAMLOPT} -I ${objects} -output-obj -o ${target}.o unix.cmxa str.cmxa checker.cmxa ${module}.cmx
    DEPENDS sortcheck_coq_ocaml ${objects}/checker.cmxa ${main} VERBATIM)
  add_executable(${target} ${target}.o)
  set_target_properties(${target} PROPERTIES LINKER_LANGUAGE CXX)
  target_link_libraries(${target} PRIVATE sortcheck_coq_native)
endfunction()

sortcheck_coq_program(sortcheck-coq driver/main.ml)
