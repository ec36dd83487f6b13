@0xc7d3a9e15b42f086;
# A certificate is one checksummed zstd frame that holds these records, one message each:
#
#     header  start  [refutation nodes*]  [strategy nodes*]  end
#
# docs/format.md gives the framing and the limits; docs/proof-system.md gives the meaning.

using Cxx = import "/capnp/c++.capnp";
$Cxx.namespace("sortcert::schema");

struct Record {
  union {
    header @0 :Header;
    start @1 :Start;
    refutation @2 :Refutation;
    strategy @3 :Strategy;
    nodes @4 :Nodes;
    end @5 :Void;
  }
}

struct Header {
  magic @0 :UInt64;    # The bytes "sortcert", read as a little-endian number.
  version @1 :UInt32;  # Of the format and the proof system together.
}

struct Start {
  size @0 :UInt32;           # The elements are 0 .. size - 1.
  below @1 :List(UInt64);    # Bit u of below[v] says u < v. Transitively closed.
  names @2 :List(Text);      # None, or one to an element. For display only.
}

struct Count {
  # high * 2^64 + low
  low @0 :UInt64;
  high @1 :UInt64;
}

struct Layer {
  # The backward-search claim for one level r.
  leastExtensions @0 :Count;  # t_r
  mostEdges @1 :UInt32;       # h_r
  size @2 :UInt64;            # |B_r|
}

struct Refutation {
  # Claims S(start) > budget.
  budget @0 :UInt32;
  layers @1 :List(Layer);        # For r = 0, 1, ...: at most budget + 1, and none in a forward-only proof.
  obligations @2 :List(UInt64);  # For r = 0 .. budget: an upper bound on |O_r|.
  nodes @3 :UInt64;              # How many nodes follow. The root, which is the start poset, is not written.
}

struct Strategy {
  # Claims S(start) <= budget.
  budget @0 :UInt32;
  nodes @1 :UInt64;  # How many nodes follow, the root first. None if the start poset is a chain.
}

struct Nodes {
  # The next nodes of the current tree, in preorder, as three columns of one byte to a node.
  #
  # Refutation: the node is its parent plus u < v. Its parent lies shape / 2 steps above the node before it
  # (above the root, for the first). It is a lemma if shape is odd.
  #
  # Strategy: the node compares u with v. If bit 0 of shape is set, the subtree for u < v follows; then, if bit 1
  # is set, the subtree for v < u.
  u @0 :Data;
  v @1 :Data;
  shape @2 :Data;
}
