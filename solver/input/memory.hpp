// ICU does not survive an allocation that fails: it may crash, or misread. Nor may an exception pass through it.
#pragma once

namespace sortcert::input {

// Makes such a failure call std::terminate. For a program to call before it reads any poset.
void terminate_on_lack_of_memory();

}  // namespace sortcert::input
