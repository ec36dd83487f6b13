// What each program does first.
#pragma once

namespace sortcert::runtime {

// After this, a closed pipe and a file size limit are failed writes, a closed standard stream stays unusable, the
// process may open as many files as its hard limit allows, and a failure that no handler may catch ends it with status
// 4 and a line that begins with `program`.
void prepare_process(const char* program);

}  // namespace sortcert::runtime
