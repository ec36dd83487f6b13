// A scratch folder with small certificates, in which bundles are made and unpacked.
#pragma once

#include "tests/support/shell.hpp"

class Bundles : public Shell {
 public:
  Bundles() { ok("for n in 03 04 12; do cp '" SOURCE_DIR "'/certificates/s$n.cert s${n#0}.cert; done"); }

  // Gives these arguments to sortcert archive, and unpacks the result as the folder `top`.
  void unpack(const std::string& arguments) const {
    ok("rm -rf top && sortcert archive " + arguments + " -o b.tar && tar xf b.tar && mv sortcert-proof-* top");
  }
};
