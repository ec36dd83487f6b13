# sortcert_folder(TARGET [USES folder targets...] [SUBFOLDERS names...] [LIBRARIES arguments of target_link_libraries...])
#
# Makes the current folder's sources, but for main.cpp, one static library. The layout is enforced in two ways. A folder
# can use only those that were added before it, so there is no cycle. And the project's root is on no include path: each
# target brings a link to its own folder, so a header is found only if its folder is among those used.
function(sortcert_folder target)
  cmake_parse_arguments(ARG "" "" "USES;SUBFOLDERS;LIBRARIES" ${ARGN})
  list(TRANSFORM ARG_SUBFOLDERS APPEND /*.cpp OUTPUT_VARIABLE deeper)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp ${deeper})
  list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/main.cpp)
  add_library(${target} STATIC ${sources})
  sortcert_offer_headers(${target} PUBLIC)
  foreach(used IN LISTS ARG_USES)
    if(NOT TARGET ${used})
      message(FATAL_ERROR "${target} may use only the folders below it, and ${used} is not one")
    endif()
  endforeach()
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_link_libraries(${target} PUBLIC ${ARG_USES} ${ARG_LIBRARIES})
endfunction()

# Lets the target's users include the current folder's headers, by their paths from the project's root.
function(sortcert_offer_headers target scope)
  file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR})
  set(view ${PROJECT_BINARY_DIR}/include/${target})
  cmake_path(GET folder PARENT_PATH parent)
  file(MAKE_DIRECTORY ${view}/${parent})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${view}/${folder} SYMBOLIC)
  target_include_directories(${target} ${scope} $<BUILD_INTERFACE:${view}>)
endfunction()

# For sources that run once and consist of library templates, which take long to optimize.
function(sortcert_unoptimized)
  set_source_files_properties(${ARGN} PROPERTIES COMPILE_OPTIONS -O0)
endfunction()

# sortcert_embed(TARGET FUNCTION ROOT FILE...): defines `const runtime::EmbeddedFiles& FUNCTION()` in the target.
# FUNCTION has its namespace, and the files go by their paths from ROOT.
function(sortcert_embed target function root)
  string(MAKE_C_IDENTIFIER ${function} name)
  set(source ${PROJECT_BINARY_DIR}/generated/${name}.cpp)
  set(script ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/embed.cmake)
  list(TRANSFORM ARGN PREPEND ${root}/ OUTPUT_VARIABLE paths)
  add_custom_command(
    OUTPUT ${source}
    COMMAND ${CMAKE_COMMAND} -DFUNCTION=${function} -DROOT=${root} "-DFILES=${ARGN}" -DOUTPUT=${source} -P ${script}
    DEPENDS ${script} ${paths} VERBATIM)
  set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  target_sources(${target} PRIVATE ${source})
endfunction()
