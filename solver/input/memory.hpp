// ICU does not survive an allocation that fails: it may crash, or misread. Nor may an exception pass through it.
#pragma once

namespace sortcert::input {

// For a program to call before it reads any poset. `end_process` must not return.
void on_lack_of_memory(void (*end_process)());

}  // namespace sortcert::input
