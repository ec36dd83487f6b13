#include "checker/fast/check.hpp"

int main(int argc, char** argv) { return sortcert::checker::run(argc, argv, sortcert::checker::local_exchange); }
