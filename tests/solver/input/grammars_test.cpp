// What each format reads, what it refuses, and that the advice of a refusal works.
#include "outcome.hpp"

using namespace sortcert;
using namespace sortcert::test;
using input::Format;

TEST_CASE("typed relations") {
  check_read({
      {"a<b<c", "a<b b<c"},
      {"a < b > c", "a<b c<b"},
      {"a<b\na<b\nb<c\na<c", "a<b b<c"},
      {"a -> b → c ≺ d\ne <- d", "a<b b<c c<d d<e"},
      {"a <= b ≤ c; c >= c", "a<b b<c"},
      {"a, b < c, d", "a<c a<d b<c b<d"},
      {"a < {b, c} < d", "a<b a<c b<d c<d"},
      {"a<b, b<c, c<d,", "a<b b<c c<d"},
      {"a < b\nc, d, e", "a<b c d e"},
      {"-2 < -1\n-3<-2", "-2<-1 -3<-2"},
      {"(0,0) < (0,1), (1,0)", "(0,0)<(0,1) (0,0)<(1,0)"},
      {"#1 < #2 # a comment\n// another\nC# < F#", "#1<#2 C#<F#"},
      {"New  York < Los Angeles\nNew York", "New York<Los Angeles"},
      {"\"a < b\" < “c; d”\n\"e f\"", "a < b<c; d e f"},
      {"- a < b\n2. b < c", "a<b b<c"},
      {"x < X < x1 < X1", "X<x1 x1<X1 x<X"},
      {"graph < digraph", "graph<digraph"},
      {"one\ntwo\nthree", "one two three"},
      {"Dan\nEmil\nFrank", "Dan Emil Frank"},
      {"Coca-Cola\nAT&T\n10:30\nitem-1\nitem-2", "Coca-Cola AT&T 10:30 item-1 item-2"},
      {"$5 < $10; ⊥ < a∧b < 12|3", "$5<$10 a∧b<12|3 ⊥<a∧b"},
      {"[0,1) < [1,2); f(a,b) < a'", "[0,1)<[1,2) f(a,b)<a'"},
      {"bottom < (0,1)", "bottom<(0,1)"},
      {"a < (a,b) > b", "a<(a,b) b<(a,b)"},
      {"x<-1\na--->b", "a<b x<-1"},
  });
  check_refused({
      {"a < b\nb <", "line 2: a name is missing after '<'"},
      {"a << b", "line 1: a name is missing before '<'"},
      {"a < b = c", "line 1: '=' is no relation of order"},
      {"a < b\n\"c < d", "line 2: a quote is not closed"},
      {"a < {b, c", "line 1: a '}' is missing after 'c'"},
      {"a < \"b\" c", "line 1: a sign or a comma is missing before 'c'"},
      {"a < \"\"", "line 1: an empty name"},
      {"a < b, c < d", "line 1: a comma between two signs"},
      {"a < b\nc, d", "line 2: two names and a comma"},
      {"a b\nb c", "line 1: is 'a b' one name?"},
      {"My poset\na < b", "line 1: is 'My poset' one name?"},
      {"Known: a < b", "line 1: is 'Known: a' one name?"},
      {"a<b c<d", "line 1: is 'b c' one name?"},
      {"a < b c < d", "line 1: is 'b c' one name?"},
      {"a < b and c < d", "line 1: is 'b and c' one name?"},
      {"anna < ben\nAnna < carl", "line 2: 'anna' and 'Anna' may be one element or two"},
      {"from,to\n1,2.0\n2,3.0\n3,", "line 2: '2' and '2.0' may be one element or two"},
      {"from,to\n1,12\n1.2E+01,3", "line 3: '12' and '1.2E+01' may be one element or two"},
      {"[[1, 2],\n [2.0, 3]]", "line 2: '2' and '2.0' may be one element or two"},
      {"a < c\n'a' < b", "line 2: 'a' and ''a'' may be one element or two"},
      {"a < b\nc < b.", "line 2: 'b' and 'b.' may be one element or two"},
  });
  CHECK(outcome("2 < 2.0; 2 < 2.1; 1 < 01") == "1<01 2<2.0 2<2.1");
  CHECK(outcome("Star Wars\na, b", {.format = Format::kRelations}) == "Star Wars a b");
}

TEST_CASE("a line that is no relation does not become a name") {
  const input::Settings pairs{.format = Format::kPairs};
  const input::Settings matrix{.format = Format::kMatrix};
  check_remedies({
      {"[p < q, p < r]", "line 1: '[p' has a bracket", "remove the brackets", "p < q, p < r", "p<q p<r"},
      {"p < q\n(q < r)", "line 2: '(q' has a bracket", "remove the brackets", "p < q\nq < r", "p<q q<r"},
      {":) < :(", "line 1: ':)' has a bracket", "double quotes", "\":)\" < \":(\"", ":)<:("},
      {"$p<q$\n$q<r$", "line 1: remove the marks", "marks", "p<q\nq<r", "p<q q<r"},
      {"p < (q, r)", "line 1: is '(q, r)' one name?", "braces", "p < {q, r}", "p<q p<r"},
      {"[p, q] < [r, s]\nr < t", "line 1: is '[r, s]' one", "braces", "{p, q} < {r, s}", "p<r p<s q<r q<s"},
      {"0 < (1,2)", "line 1: is '(1,2)' one name?", "double quotes", "0 < \"(1,2)\"", "0<(1,2)"},
      {"n1 < … < n3", "line 1: '…' has an ellipsis", "every element", "n1 < n2 < n3", "n1<n2 n2<n3"},
      {"n1..n3 < m", "line 1: 'n1..n3' has an ellipsis", "every element", "n1, n2, n3 < m", "n1<m n2<m n3<m"},
      {"q<-p", "line 1: '<-' may be an arrow", "b <- a", "q <- p", "p<q"},
      {"2<-1", "line 1: '<-' may be an arrow", "b < -a", "2 < -1", "2<-1"},
      {"p⊑q, q⊑r", "line 1: 'p⊑q' has a sign", "write <", "p<q, q<r", "p<q q<r"},
      {"p &lt; q", "line 1: 'p &lt' has a sign", "write <", "p < q", "p<q"},
      {"p<:q", "line 1: '<:' is no relation", "use <", "p<q", "p<q"},
      {"p-q\np-r", "line 1: is 'p-q' one name?", "with <", "p<q\np<r", "p<q p<r"},
      {"oak:elm\nelm:ash", "line 1: is 'oak:elm' one", "quotes", "\"oak:elm\"\nelm:ash", "oak:elm elm:ash"},
      {"p; q", "line 1: 'p; q' may be two lone names", "its own line", "p\nq", "p q"},
      {"p, q, r", "line 1: 'r' is a third cell", "--format relations", "", "p q r", {.format = Format::kRelations}},
      {"p q\nq r", "line 1: is 'p q' one name?", "--format pairs", "", "p<q q<r", pairs},
      {"[(np.int64(1), np.int64(2)), (np.int64(2), np.str_('c'))]", "line 1:", "--format pairs", "", "1<2 2<c", pairs},
      {"[[1 2]\n [2 3]]", "line 1:", "--format pairs", "", "1<2 2<3", pairs},
      {"011\n000\n000", "line 1: this is a square", "--format matrix", "", "0<1 0<2", matrix},
      {"3\n011\n000\n000", "line 1: this is a square", "--format matrix", "", "0<1 0<2", matrix},
      {"\nGraph 1, order 2.\n00\n10", "line 2: this is a square", "--format matrix", "", "1<0", matrix},
      {"1;1;0\n0;1;0\n0;0;1", "line 1: this is a square", "--format matrix", "", "0<1 2", matrix},
      {"[[0,0],[0,0]]", "line 1: this is a square", "--format matrix", "", "0 1", matrix},
      {"DQw\nCF", "line 1: this is graph6", "double quotes", "\"DQw\"\n\"CF\"", "DQw CF"},
  });
  check_refused({{":Da@_Q", "line 1: this is graph6, sparse6"}, {"+BW?", "line 1: this is graph6, sparse6 or an old"}});
  CHECK(outcome("p-q\np-r").find("--format pairs") == std::string::npos);
}

TEST_CASE("tables") {
  check_read({
      {"a,b", "a<b"},
      {"anna,ben\nanna,ben", "anna<ben"},
      {"a,b\nc,d", "a<b c<d"},
      {"item1;item2\nitem3;item4", "item1<item2 item3<item4"},
      {"To,From\na,b", "b<a"},
      {"id,lower item,upper item\n1,a,b\n2,b,c", "a<b b<c"},
      {"low,high\nlow,middle\nmiddle,high", "low<middle middle<high"},
      {"task,blocks\n1,2\n2,3", "1<2 2<3"},
      {"Some pairs\n\na,b\nb,c", "a<b b<c"},
      {"Pairs,,\nExported,today,\n,,\nfrom,to,\na,b,\n,,\n", "a<b"},
      {"from,to\na,b\nfrom,to\nb,c", "a<b b<c"},
      {"z\na,b\n,c", "a<b z c"},
      {",a,b\n,b,c", "a<b b<c"},
      {"sep=|\na|b", "a<b"},
      {"1,5;2,5\n2,5;3,5", "1,5<2,5 2,5<3,5"},
      {"\"a,\"\"1\"\"\", \"b\nc\"\n\"b c\",d", "a,\"1\"<b c b c<d"},
      {"# a comment, with a comma\n#1,#2", "#1<#2"},
      {"from,to\np,p\np,q\nr,r", "p<q r"},
      {"winner,loser,winner_points,loser_points\nq,p,21,7", "p<q"},
      {"left,right,weight\np,q,1\nq,r,2.5", "p<q q<r"},
      {"id,left,right\n1,1,2\n2,2,3", "1<2 2<3"},
      {"left,op,right\np,\"<\",q", "p<q"},
      {"from,to\np,q,3\nq,r,4", "p<q q<r"},
      {"5\" disk,7\" disk", "5\" disk<7\" disk"},
      {"(0,0)\t(0,1)", "(0,0)<(0,1)"},
      {"from,to\nNone,Low", "None<Low"},
  });
  check_refused({
      {"cats,dogs\nanna,ben\nben,carl", "line 1: 'cats, dogs' may be a header or data; give --header"},
      {"x,y\na,b", "line 1: 'x, y' may be a header or data"},
      {"a,b\nlow,high\nc,d", "line 2: 'low, high' may be a header or data"},
      {"Matches\nanna,ben", "line 1: 'Matches' may be a title or data"},
      {"a,b\nb,c,d", "line 2: 'd' is a third cell"},
      {"a,b\nb,c\nc;d", "line 3: 'c;d' is one cell"},
      {"a,b\nc;d", "line 1: the separator may be ',' or ';'"},
      {"a,b\n\"b,c\nc,d", "line 2: a quote is not closed"},
      {"lower,upper\n", "line 1: a header with no row below it"},
      {"a,\nb,", "line 1: no row has two cells"},
      {"from,to,score\na,b,3\nTotal,,3", "line 3: 'Total' is one cell"},
  });
  CHECK(outcome("cats,dogs\nanna,ben", {.header = 0}) == "anna<ben cats<dogs");
  CHECK(outcome("left,sign,right\na,>,b", {.format = Format::kTable})
            .starts_with("refused: line 1: the column 'sign' may"));
  CHECK(outcome("Pets\ncats,dogs\nanna,ben", {.header = 2}) == "anna<ben");
  CHECK(outcome("a,b", {.header = 2}) == "refused: line 2: --header names this line, but no row begins on it");
  CHECK(described(input::parse("<b>,c\nc,d", {}, ".CSV")) == "<b><c c<d");
}

TEST_CASE("a table whose columns do not say what they seem to is refused") {
  const std::string pairs = "lower,upper\np,q\nq,r";
  check_remedies({
      {"left,right,pick\nq,p,q\nq,r,r", "line 1: the column 'pick'", "lower,upper", pairs, "p<q q<r"},
      {"left,right,winner\nq,p,left\nq,r,right", "line 1: the column 'winner'", "lower,upper", pairs, "p<q q<r"},
      {"first,second,y\nq,p,1\nq,r,0", "line 1: the column 'y'", "lower,upper", pairs, "p<q q<r"},
      {"from,is,to\np,\"≤\",q\nr,\"≥\",q", "line 1: the column 'is'", "lower,upper", pairs, "p<q q<r"},
      {"home,away,winner\nq,p,q\nq,r,r", "line 3: 'r' is a third cell", "as a pair", "p,q\nq,r", "p<q q<r"},
      {"from\tto\n2\tp\tq\n5\tq\tr", "line 1: the header is a cell short", "separator", "\tfrom\tto\n2\tp\tq", "p<q"},
      {"from,to\n1,2,7\n2,3,9", "line 1: the header is a cell short", "last column", "from,to,w\n1,2,7", "1<2"},
      {"child,parent\np,q\nr,NULL", "line 3: 'NULL' may stand for", "remove it", "child,parent\np,q\nr,", "p<q r"},
      {"from,to\n#REF!,EU", "line 2: '#REF!' may stand for", "remove it", "from,to\n,EU", "EU"},
      {"from,to\nNA,EU", "line 2: 'NA' may stand for", "double quotes", "from,to\n\"NA\",EU", "NA<EU"},
      {"from,to\np,q\nr s", "line 3: 'r s' is one cell", "both columns", "from,to\np,q\nr s,r s", "p<q r s"},
      {"[('p', None)]", "line 1: 'None' may stand for", "repeat the other", "[('p', 'p')]", "p"},
      {"⟨p,q⟩\n⟨p,r⟩", "line 1: a bracket opens", "[(1, 2), (1, 3)]", "[(p,q), (p,r)]", "p<q p<r"},
      {"edges: (1, 2)", "line 1: a bracket opens", "--format pairs", "(1, 2)", "1<2", {.format = Format::kPairs}},
  });
}

TEST_CASE("lists of pairs, as Python, Sage and JSON have them") {
  check_read({
      {"[(1, 2), (1, 3)]", "1<2 1<3"},
      {"{('p', \"q's\"), ('r', 'r')}", "p<q's r"},
      {"[1, 2]\n[2, 3]", "1<2 2<3"},
      {"(1,2), (2,3)", "1<2 2<3"},
      {"covers = [[p, q],  # first\n\t[q, r]]", "p<q q<r"},
      {"OutEdgeView([(1, 2)])", "1<2"},
      {"[(1, 2, None), (2, 3, {})]", "1<2 2<3"},
      {"[[(0, 0), (0, 1)]]", "(0, 0)<(0, 1)"},
      {"[[{}, {1}], [{1}, {1, 2}]]", "{1}<{1, 2} {}<{1}"},
      {"{{1, 2}, {2, 3}}", "1<2 2<3"},
      {R"([["zoe\u0308", 7], ["p<q", "NA"]])", "p<q<NA zoë<7"},
      {"[[[0, 1], [1, 1]]]", "[0,1]<[1,1]"},
  });
  check_refused({
      {"[]", "line 1: a pair has two names, not 0"},
      {"[(1, 2),\n(2, 3, 4)]", "line 2: a pair has two names, not 3"},
      {"[(1, 2),\n(2, 3]", "line 2: ']' has no place"},
      {"[(1, 2),\n(2, 3)", "line 1: a bracket is not closed"},
      {"[{1, 2}, {2, 3}]", "line 1: '{1, 2}' is not an ordered pair"},
      {"(0,0),(0,1)\n(0,0),(1,0)", "line 1: '(0,1)' is not an ordered pair"},
      {"{1: [2, 3]}", "line 1: ': [2, 3]}' has no place"},
      {"[[1, 2],\n[3], []]", "line 2: JSON must be an array of pairs"},
      {R"({"p": ["q"]})", "line 1: JSON must be an array of pairs"},
      {R"([["p", null]])", "line 1: JSON must be an array of pairs"},
      {R"([["p", "\u001b"]])", "line 1: control character U+001B"},
      {std::string(100'000, '[') + std::string(100'000, ']'), "line 1: JSON must be an array of pairs"},
  });
  check_remedies({{R"([["to", "from"], ["q", "p"]])",
                   "line 1: 'to, from' may be a header",
                   "--format json with --header 1",
                   "",
                   "p<q",
                   {.format = Format::kJson, .header = 1}}});
  CHECK(outcome("[[1, 2],\n[2 3]]", {.format = Format::kJson}).starts_with("refused: line 2: bad JSON"));
  CHECK(outcome("p q {}\n'r s'", {.format = Format::kPairs}) == "p<q r s");
}

TEST_CASE("matrices") {
  const auto matrix = [](const std::string& text) { return outcome(text, {.format = Format::kMatrix}); };
  CHECK(matrix("[0 1 0]\n[0 0 1]\n[0 0 0]") == "0<1 1<2");
  CHECK(matrix("array([[1., 0.],\n       [1., 1.]])") == "1<0");
  CHECK(matrix("01\n000") == "refused: line 2: a matrix of 2 rows has 2 entries in each, not 3");
  CHECK(matrix("0 2\n0 0").starts_with("refused: line 1: '2' is not 0 or 1"));
  CHECK(matrix("11\n00").starts_with("refused: line 2: the diagonal has both"));
  CHECK(matrix("01\n10").starts_with("refused: line 2: a cycle: 0 < 1 < 0"));
}

TEST_CASE("DOT") {
  check_read({
      {"DiGraph{a->{b c}->d}", "a<b a<c b<d c<d"},
      {"digraph { subgraph { rank=same; a { b } } -> c; {} }", "a<c b<c"},
      {"digraph g { edge [dir=back]; 1 -> -2.5 -> \"x \\\"y\\\"\" [weight=2][color=red] }", "-2.5<x \"y\" 1<-2.5"},
      {"digraph { a [label=x]; b [label=x]; a -> b }", "a<b"},
      {"digraph { a [label=<<b>x</b>>]; node [label=\"\\N\"]; a -> b }", "a<b"},
      {"digraph a { label = b; subgraph c { d -> a } c -> b }", "c<b d<a"},
      {"digraph \"p, q\" { p -> q, r; r -> {s, t} }", "p<q p<r r<s r<t"},
      {"digraph { {p -> q} -> r }", "p<q q<r"},
      {"digraph { v1.2 -> 2nd -> node-3 }", "2nd<node-3 v1.2<2nd"},
      {"digraph { p [label=x]; q [label=\"\"]; p -> q }", "p<q"},
  });
  check_refused({
      {"graph { a -- b }", "line 1: an undirected graph"},
      {"digraph {\na -> b\nb -- c\n}", "line 3: bad DOT near '--'"},
      {"digraph {\n\"a\nx\" -> b\nb -> ;\n}", "line 4: bad DOT near ';'"},
      {"digraph { a }\ndigraph { b }", "line 2: text follows the graph's closing"},
      {"digraph {\na -> b", "line 2: the DOT text ends before"},
      {"digraph {\na-b -> c }", "line 2: '-b -> c }' is not closed, or has no place in DOT"},
      {"digraph {\n\"a -> c }", "line 2: '\"a -> c }' is not closed"},
      {"digraph {\na < c }", "line 2: '< c }' is not closed"},
      {"digraph {\n/* a }", "line 2: '/* a }' is not closed"},
      {"digraph { a → b }", "line 1: '→ b }' is not closed, or has no place in DOT"},
      {"digraph { a -> ... -> z }", "line 1: '...' has an ellipsis"},
      {"digraph { a [red] }", "line 1: bad DOT near ']'"},
      {"digraph { subgraph s -> a }", "line 1: bad DOT near '->'"},
      {"digraph { p -> q\n{ edge [dir=back]\nr -> s } }", "line 3: the edge 'r' -> 's' is drawn otherwise"},
      {"digraph { edge [dir=back]; p -> q -> r\nr -> s [dir=forward] }", "line 2: the edge 'r' -> 's' is drawn"},
      {"digraph { a -> b [style=invis] }", "line 1: the edge 'a' -> 'b' is drawn otherwise"},
      {"digraph { a -> b\nb -> c [dir=back] }", "line 2: the edge 'b' -> 'c' is drawn otherwise"},
      {"digraph { \"a\" -> \" a\" }", "line 1: two nodes differ only in spaces"},
  });
}
