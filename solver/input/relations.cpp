// Relations as people type them: a < b < c; d > a, e
//
//   statement = group (sign group)*     group = term (',' term)*     term = name | '{' name (',' name)* '}'
#include <algorithm>
#include <bit>
#include <functional>
#include <numeric>

#include "solver/input/parsers.hpp"

namespace sortcert::input {
namespace {

const std::string kAnyMark = kOtherSign + "|" + kLessSign + "|" + kGreaterSign + R"(|[,，;；{}\n])";
const std::string kWeakSign = "[<>]=|[≤⩽≼⪯≥⩾≽⪰]";  // a <= a says nothing, where a < a is a cycle
const std::string kLink = R"([\W--[\s.+*/&'’]])";
// Arrows and Unicode's relations, between two other characters.
const std::string kForeignSign = R"(\S ?[\u2190-\u21FF\u2208-\u220D\u2223\u223C-\u228B\u228F-\u2292\u22B0-\u22B5)"
                                 R"(\u22D6-\u22ED\u2794-\u27BE\u27F5-\u27FF\u2A79-\u2AD8\uFE64\uFE65] ?\S|&[lg][te]\z)";

const std::vector<Rule> kRelationRules = {
    {Kind::kSkipped, R"((?m:^)[ \t]*(?:[-*•]|[0-9]+[.)]) (?>[ \t]*)(?!)" + kAnyMark + ")"},  // a bullet
    {Kind::kSkipped, "[ \t]+|" + kComment},
    {Kind::kStray, kOtherSign},
    {Kind::kGreater, kGreaterSign},
    {Kind::kLess, kLessSign},
    {Kind::kComma, "[,，]"},
    {Kind::kEnd, R"([;；\n]|\z)"},
    {Kind::kOpen, R"(\{)"},
    {Kind::kClose, R"(\})"},
    {Kind::kQuoted, R"("[^"\n]*"|“[^”\n]*”)"},
    {Kind::kStray, R"(["“].*)"},
    {Kind::kBare, "(?:(?!" + kAnyMark + "|[ \t]" + kComment + ").)" + kWordRepeat},
};

bool is_sign(const Token& token) { return token.kind == Kind::kLess || token.kind == Kind::kGreater; }

class Parser {
 public:
  Parser(std::string_view text, bool literal, Builder& builder)
      : tokens_(tokens_of(text, kRelationRules)), literal_(literal), builder_(builder) {}

  void read() {
    while (at_ < tokens_.size()) {
      if (!take(Kind::kEnd) && !take_last_comma()) read_statement();
    }
    for (const auto& [element, line] : bare_) check_reading(element, line);
  }

 private:
  using Mask = WidePoset::Mask;
  using Group = std::vector<Mask>;  // its terms

  // The last token is a kEnd.
  bool take(Kind kind) {
    if (tokens_[at_].kind != kind) return false;
    ++at_;
    return true;
  }
  bool take_last_comma() {
    return tokens_[at_].kind == Kind::kComma && tokens_[at_ + 1].kind == Kind::kEnd && take(Kind::kComma);
  }

  [[noreturn]] void expected(const std::string& what) const {
    const Token& found = tokens_[at_];
    if (found.kind == Kind::kEnd) refuse(found.line, what + " is missing after " + cited(tokens_[at_ - 1].text));
    if (found.kind != Kind::kStray) refuse(found.line, what + " is missing before " + cited(found.text));
    if (contains(found.text, "^[\"“]")) refuse(found.line, "a quote is not closed in " + cited(found.text));
    refuse(found.line, cited(found.text) + " is no relation of order; use < or >, or put a name in double quotes");
  }

  [[noreturn]] static void doubt(const std::string& name, int line, const std::string& otherwise) {
    refuse(line, "is " + cited(name) + " one name? If so, put it in double quotes; if not, " + otherwise);
  }

  void read_statement() {
    const Token& first = tokens_[at_];
    mentions_ = 0;
    named_ = 0;
    std::vector<Group> groups{read_group()};
    std::vector<Token> signs;
    while (take(Kind::kLess) || take(Kind::kGreater)) {
      signs.push_back(tokens_[at_ - 1]);
      groups.push_back(read_group());
    }
    if (tokens_[at_].kind != Kind::kEnd) expected("a sign or a comma");
    if (signs.empty() && groups[0].size() == 2 && !literal_) {
      refuse(first.line, "two names and a comma may be a pair or two lone names: write 'a < b' or 'a; b'");
    }
    if (signs.empty()) return;
    if (matches({first.text.data(), tokens_[at_].text.data()}, R"(([$'`]|\*\*?)[^$'`*]+\1[.,]? *)")) {
      refuse(first.line, "remove the marks around this relation, or put names that hold them in double quotes");
    }
    related_ |= named_;
    // Between two signs a comma may end a relation (a < b, b < c) or join names (0 < x, y < 1). The second reading
    // is out if a name recurs; otherwise the line is ambiguous.
    std::size_t widest = 0;
    for (std::size_t inner = 1; inner < signs.size(); ++inner) widest = std::max(widest, groups[inner].size());
    const bool parted = widest > 1;
    if (parted && (widest > 2 || groups.back().size() > 1 || mentions_ == std::popcount(named_))) {
      refuse(first.line,
             "a comma between two signs may part relations or join names: write 'a < b; c < d' or 'a < {b, c} < d'");
    }
    const auto all = [](const Group& group) { return std::reduce(group.begin(), group.end(), Mask{}, std::bit_or()); };
    for (std::size_t at = 0; at < signs.size(); ++at) {
      const Mask left = parted && at > 0 ? groups[at].back() : all(groups[at]);
      relate(left, signs[at], parted ? groups[at + 1].front() : all(groups[at + 1]));
    }
  }

  void relate(Mask left, const Token& sign, Mask right) {
    if (sign.kind == Kind::kGreater) std::swap(left, right);
    const bool weak = matches(sign.text, kWeakSign);
    for (; left != 0; left &= left - 1) {
      for (Mask rest = right; rest != 0; rest &= rest - 1) {
        const int lower = std::countr_zero(left);
        const int upper = std::countr_zero(rest);
        if (lower != upper || !weak) builder_.relate(lower, upper, sign.line);
        faces_ = faces_ || holds(lower, upper) || holds(upper, lower);
      }
    }
  }

  Group read_group() {
    Group group;
    do {
      const bool braced = take(Kind::kOpen);
      group.push_back(read_name());
      while (braced && take(Kind::kComma)) group.back() |= read_name();
      if (braced && !take(Kind::kClose)) expected("a '}'");
    } while (!take_last_comma() && take(Kind::kComma));
    return group;
  }

  Mask read_name() {
    if (!take(Kind::kQuoted) && !take(Kind::kBare)) expected("a name");
    const Token& token = tokens_[at_ - 1];
    const bool bare = token.kind == Kind::kBare;
    const std::string name = bare ? read_bare(at_ - 1) : squeezed(replaced(token.text, R"(\A.|.\z)", ""));
    const int element = builder_.element(name, token.line);
    if (bare && bare_.try_emplace(element, token.line).second && matches(name, R"([(\[][^()\[\]]*,[^()\[\]]*[)\]])")) {
      for (const Token& member : find_all(name, R"([^,()\[\]]+)")) tuples_[element].insert(squeezed(member.text));
    }
    ++mentions_;
    named_ |= Mask{1} << element;
    return Mask{1} << element;
  }

  // Commas inside round or square brackets belong to the name, as in the grid point (1,2).
  std::string read_bare(std::size_t first) {
    const Token& token = tokens_[first];
    std::string_view text = token.text;
    while (text.size() <= format::kMaxNameBytes && open_brackets(text) > 0 &&
           (take(Kind::kComma) || take(Kind::kBare) || take(Kind::kQuoted))) {
      text = {text.begin(), tokens_[at_ - 1].text.end()};
    }
    std::string name = squeezed(text);
    if (std::ranges::count(builder_.names(), name) == 0) check_bare(name, token.line);
    const bool after_sign = first > 1 && is_sign(tokens_[first - 1]);
    const bool glued = after_sign && tokens_[first - 1].text.end() == text.begin();
    if (glued && tokens_[first - 1].text == "<" && name.starts_with('-') &&
        !matches(std::string(tokens_[first - 2].text) + "<" + name, R"(-.*|[^0-9].*<-[0-9.]+)")) {
      refuse(token.line, "'<-' may be an arrow or a minus; write 'b <- a' or 'b < -a', with the spaces");
    }
    const bool between_signs = after_sign && is_sign(tokens_[at_]) && name.find(' ') != std::string::npos;
    const bool joined = between_signs && ((glued && !contains(text, R"(\s\z)")) || matches(name, ". .|.* and .*"));
    const bool titled = mentions_ == 0 && contains(name, ": ") && (first == 0 || tokens_[first - 1].text != "{");
    if (!literal_ && (joined || titled)) doubt(name, token.line, "part relations with ';', and begin a title with '#'");
    return name;
  }

  [[nodiscard]] bool holds(int tuple, int member) const {
    return tuples_.contains(tuple) && tuples_.at(tuple).contains(builder_.names()[member]);
  }

  // A bare name stands only if the rest of the file does not show it to be a list, a title or two names.
  void check_reading(int element, int line) const {
    const std::vector<std::string>& names = builder_.names();
    const std::string& name = names[element];
    const auto is_other = [&](std::string_view word) { return word != name && std::ranges::count(names, word) > 0; };
    const auto alike = [&](const std::string& other) {
      return other != name && contains(other, "[0-9]") == contains(name, "[0-9]");
    };
    if (tuples_.contains(element) && !faces_ &&
        (std::ranges::any_of(tuples_.at(element), is_other) ||
         (tuples_.size() == 1 && std::ranges::any_of(names, alike)))) {
      doubt(name, line, "write a list in braces, as in a < {b, c}");
    }
    if (literal_) return;
    const bool lone = (related_ >> element & 1) == 0;
    if (contains(name, R"( |:\z)") && (lone || std::ranges::any_of(find_all(name, "[^ ]+"), is_other, &Token::text))) {
      doubt(name, line, "part names with commas and relations with ';', and begin a title with '#'");
    }
    // Edges such as a-b, or anna:ben beside ben:carl.
    const auto continues = [&](const std::string& other) {
      return other != name && replaced(other, kLink + ".*", "") == replaced(name, ".*" + kLink, "");
    };
    const std::string symbols = R"(\p{L}[0-9]*)" + kLink + R"(+\p{L}[0-9]*|[0-9])" + kLink + "+[0-9]";
    if (lone && matches(name, R"([\w.]+)" + kLink + R"(+[\w.]+)") &&
        (matches(name, symbols) || std::ranges::any_of(names, continues))) {
      doubt(name, line, "write a relation with < or >");
    }
  }

  std::vector<Token> tokens_;
  std::size_t at_ = 0;
  bool literal_;
  Builder& builder_;
  int mentions_ = 0;  // of names in this statement
  Mask named_ = 0;    // the elements of this statement
  Mask related_ = 0;
  std::map<int, int> bare_;                      // the first line on which an element has no quotes
  std::map<int, std::set<std::string>> tuples_;  // the members of a name such as (a, b)
  bool faces_ = false;                           // a tuple is related to its own member, so tuples are no lists
};

}  // namespace

long open_brackets(std::string_view name) {
  return std::ssize(find_all(name, R"([(\[{⟨〈（])")) - std::ssize(find_all(name, R"([)\]}⟩〉）])"));
}

void check_bare(std::string_view name, int line) {
  const auto require = [&](bool holds, const std::string& fault) {
    if (!holds) refuse(line, cited(name) + fault + ", or put a name that has it in double quotes");
  };
  if (name.size() > format::kMaxNameBytes) return;  // the Builder refuses it
  require(open_brackets(name) == 0, " has a bracket without its partner; remove the brackets around relations");
  require(!contains(name, R"(\.\.(?!/)|\. \. \.|[…⋯⋮]|\\[lc]?dots)"), " has an ellipsis; write every element out");
  require(!contains(name, kForeignSign), " has a sign that is not read as an order; write < or > in its place");
}

bool has_relation_sign(std::string_view text) {
  return std::ranges::any_of(tokens_of(text, kRelationRules), [](const Token& token) {
    return is_sign(token) || (token.kind == Kind::kBare && contains(token.text, kForeignSign));
  });
}

void parse_relations(std::string_view text, bool literal, Builder& builder) { Parser(text, literal, builder).read(); }

}  // namespace sortcert::input
