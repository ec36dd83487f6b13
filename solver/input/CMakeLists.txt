find_package(ICU REQUIRED COMPONENTS uc i18n)
find_package(nlohmann_json REQUIRED)

sortcert_folder(sortcert_input USES sortcert_poset LIBRARIES PRIVATE ICU::uc ICU::i18n nlohmann_json::nlohmann_json)
# The time goes to the libraries.
target_compile_options(sortcert_input PRIVATE -O0)

# The C++ library reads no poset files, so a parser's library that is missing fails this target alone, when it is built.
function(sortcert_parser_library name header package)
  find_path(${name}_INCLUDE_DIR ${header})
  find_library(${name}_LIBRARY ${name})
  if(${name}_INCLUDE_DIR AND ${name}_LIBRARY)
    target_include_directories(sortcert_input SYSTEM PRIVATE ${${name}_INCLUDE_DIR})
    target_link_libraries(sortcert_input PRIVATE ${${name}_LIBRARY})
  else()
    set(lack "The program sortcert needs lib${name} to read poset files: install ${package} and run cmake again")
    message(STATUS ${lack})
    add_custom_target(sortcert_lacks_${name} COMMAND ${CMAKE_COMMAND} -E echo ${lack} COMMAND ${CMAKE_COMMAND} -E false)
    add_dependencies(sortcert_input sortcert_lacks_${name})
  endif()
endfunction()
sortcert_parser_library(cgraph graphviz/cgraph.h libgraphviz-dev)
sortcert_parser_library(csv csv.h libcsv-dev)
