find_package(nlohmann_json REQUIRED)

sortcert_folder(sortcheck_cli USES sortcheck_lib LIBRARIES PRIVATE nlohmann_json::nlohmann_json Boost::headers)
target_compile_options(sortcheck_cli PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
sortcert_unoptimized(arguments.cpp expectation.cpp summary.cpp)
