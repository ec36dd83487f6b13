// The result is that of passes over the candidates in the order of their keys, in which each takes all of its outcomes
// that are still *orphans*, if it has enough of them. First the lemmas may take any number; then each pass asks for
// fewer than the last.
//
// A pass runs in rounds. Candidates bid for their orphans, and the least key leads at each. One that leads at all of
// its orphans can lose none to an earlier candidate, and so takes them.
#include "solver/search/adoption.hpp"

#include <stdexcept>

namespace sortcert {
namespace {

enum Standing : Word { kTaken, kLeads, kTrails };

class Adoption {
 public:
  Adoption(const Homes& homes, Monitor& monitor, const ByHome<KeyTable>& candidates, const TreeLevel& below,
           TreeLevel& above)
      : homes_(homes), monitor_(monitor), candidates_(candidates), below_(below), above_(above), state_(homes.count()) {
    homes.each([&](int /*worker*/, std::uint32_t local) {
      state_[local].links.resize(candidates[local].size());
      state_[local].orphans.resize(below.keys[local].size());
    });
  }

  void find_links(Choices& choices, int level);
  void run_pass(std::size_t least, bool lemmas_only);
  void tell_parents();

 private:
  struct Link {
    Address child;
    bool leads = false;
  };

  struct Orphan {
    std::optional<Address> parent;
    Key best_bid;  // of this round, within the mail
    Address leader;
  };

  struct Bid {
    std::uint32_t child;
    Address candidate;
    std::uint32_t link;
    Key key;

    static Bid read(WordReader& letter, std::size_t width) {
      return {
          .child = letter.next(), .candidate = Address::read(letter), .link = letter.next(), .key = letter.next(width)};
    }
  };

  struct Home {
    std::vector<std::vector<Link>> links;  // by candidate: its outcomes that were orphans when it last heard
    std::vector<std::uint32_t> bidders;
    std::vector<Orphan> orphans;  // by node below
  };

  void bid(int worker, std::uint32_t local, std::size_t least);
  void judge_bids(int worker, std::uint32_t local);
  void take_orphans(int worker, std::uint32_t local, std::size_t least);
  void hear_claims(std::uint32_t local);

  const Homes& homes_;
  Monitor& monitor_;
  const ByHome<KeyTable>& candidates_;
  const TreeLevel& below_;
  TreeLevel& above_;
  ByHome<Home> state_;
  Mail down_{homes_};  // to the nodes below
  Mail up_{homes_};
  Mail claims_{homes_};
};

void Adoption::find_links(Choices& choices, int level) {
  const std::size_t step = 8 * homes_.team.grain();  // candidates of a home at once
  const auto left_from = [&](std::size_t first) {
    return homes_.sum([&](std::uint32_t local) { return candidates_[local].size() > first ? 1 : 0; });
  };
  for (std::size_t first = 0; left_from(first) != 0; first += step) {
    homes_.each([&](int /*worker*/, std::uint32_t local) {
      const Keys& keys = candidates_[local].keys();
      for (std::size_t i = first; i < std::min(first + step, keys.size()); ++i) choices.add(local, level, keys[i], i);
    });
    choices.expand();
    homes_.each([&](int worker, std::uint32_t local) {
      choices.take(local, [&](std::uint32_t candidate, Choices::List list) {
        for (std::size_t i = 0; i < list.size(); ++i) {
          for (const Key outcome : {list[i].heavy, list[i].light}) {
            down_.send(worker, homes_.of(outcome), {homes_.of_local(local), candidate}, outcome);
          }
        }
      });
    });
    down_.deliver();
    homes_.each([&](int worker, std::uint32_t local) {
      down_.read(local, [&](WordReader& letter) {
        const Address candidate = Address::read(letter);
        const auto child = below_.keys[local].find(letter.next(homes_.team.width));
        if (child) up_.send(worker, candidate.home, {candidate.number, homes_.of_local(local), *child});
      });
    });
    up_.deliver();
    homes_.each([&](int /*worker*/, std::uint32_t local) {
      up_.read(local, [&](WordReader& letter) {
        std::vector<Link>& links = state_[local].links[letter.next()];
        const Address child = Address::read(letter);
        if (std::ranges::count(links, child, &Link::child) == 0) links.push_back({.child = child});
      });
    });
    monitor_.pause();
  }
}

void Adoption::run_pass(std::size_t least, bool lemmas_only) {
  homes_.each([&](int worker, std::uint32_t local) {
    const Keys& keys = candidates_[local].keys();
    for (std::uint32_t i = 0; i < keys.size(); ++i) {
      if (!lemmas_only || above_.keys[local].find(keys[i])) state_[local].bidders.push_back(i);
    }
    bid(worker, local, least);
  });
  constexpr std::uint64_t kFewBidders = 64;
  const auto deliver_bids = [&] {
    std::uint64_t bidders = 0;
    for (const Home& home : state_) bidders += home.bidders.size();
    return down_.deliver({bidders, 0, 0})[0];
  };
  while (const std::uint64_t bidders = deliver_bids()) {
    homes_.each([&](int worker, std::uint32_t local) { judge_bids(worker, local); }, bidders < kFewBidders);
    up_.deliver();
    homes_.each(
        [&](int worker, std::uint32_t local) {
          take_orphans(worker, local, least);
          bid(worker, local, least);
        },
        bidders < kFewBidders);
    claims_.deliver();
    homes_.each([&](int /*worker*/, std::uint32_t local) { hear_claims(local); }, bidders < kFewBidders);
  }
}

void Adoption::bid(int worker, std::uint32_t local, std::size_t least) {
  Home& home = state_[local];
  std::erase_if(home.bidders, [&](std::uint32_t candidate) { return home.links[candidate].size() < least; });
  for (const std::uint32_t candidate : home.bidders) {
    const std::vector<Link>& links = home.links[candidate];
    for (Word link = 0; link < links.size(); ++link) {
      down_.send(worker, links[link].child.home, {links[link].child.number, homes_.of_local(local), candidate, link},
                 candidates_[local].keys()[candidate]);
    }
  }
}

void Adoption::judge_bids(int worker, std::uint32_t local) {
  std::vector<Orphan>& orphans = state_[local].orphans;
  down_.preview(local, [&](WordReader& letter) {
    const Bid bid = Bid::read(letter, homes_.team.width);
    Orphan& orphan = orphans[bid.child];
    if (!orphan.best_bid.empty() && std::ranges::lexicographical_compare(orphan.best_bid, bid.key)) return;
    orphan.best_bid = bid.key;
    orphan.leader = bid.candidate;
  });
  down_.read(local, [&](WordReader& letter) {
    const Bid bid = Bid::read(letter, homes_.team.width);
    Orphan& orphan = orphans[bid.child];
    orphan.best_bid = {};
    const Standing if_orphan = orphan.leader == bid.candidate ? kLeads : kTrails;
    up_.send(worker, bid.candidate.home, {bid.candidate.number, bid.link, orphan.parent ? kTaken : if_orphan});
  });
}

void Adoption::take_orphans(int worker, std::uint32_t local, std::size_t least) {
  constexpr Address kGone{.home = ~0U};
  Home& home = state_[local];
  up_.read(local, [&](WordReader& letter) {
    std::vector<Link>& links = home.links[letter.next()];
    Link& link = links[letter.next()];
    const Word standing = letter.next();
    link = {.child = standing == kTaken ? kGone : link.child, .leads = standing == kLeads};
  });
  for (const std::uint32_t candidate : home.bidders) {
    std::vector<Link>& links = home.links[candidate];
    std::erase_if(links, [&](const Link& link) { return link.child == kGone; });
    // Where one orphan is enough, each goes to its leader, whatever becomes of the others.
    const bool takes = least == 1 ? std::ranges::any_of(links, &Link::leads)
                                  : links.size() >= least && std::ranges::all_of(links, &Link::leads);
    if (takes) {
      const std::uint32_t parent = above_.keys[local].insert(candidates_[local].keys()[candidate]).first;
      for (const Link& link : links) {
        if (link.leads) claims_.send(worker, link.child.home, {link.child.number, homes_.of_local(local), parent});
      }
    }
    if (takes || least == 1) links.clear();
  }
}

void Adoption::hear_claims(std::uint32_t local) {
  claims_.read(local, [&](WordReader& letter) {
    Orphan& orphan = state_[local].orphans[letter.next()];
    orphan.parent = Address::read(letter);
  });
}

void Adoption::tell_parents() {
  homes_.each([&](int worker, std::uint32_t local) {
    const Home home = std::move(state_[local]);
    for (Word child = 0; child < home.orphans.size(); ++child) {
      const std::optional<Address>& parent = home.orphans[child].parent;
      if (!parent) throw std::logic_error("a lemma has no path from the start");
      const std::uint64_t size = below_.homes[local].sizes[child];
      const Word lemma = child < below_.homes[local].lemmas ? 1 : 0;
      up_.send(worker, parent->home,
               {parent->number, homes_.of_local(local), child, lemma, static_cast<Word>(size >> 32),
                static_cast<Word>(size)},
               below_.keys[local].keys()[child]);
    }
  });
  up_.deliver();
  homes_.each([&](int /*worker*/, std::uint32_t local) {
    TreeLevel::Home& home = above_.homes[local];
    home.sizes.assign(above_.keys[local].size(), 1);
    up_.read(local, [&](WordReader& letter) {
      TreeLevel::Child child{.parent = letter.next(),
                             .address = Address::read(letter),
                             .lemma = letter.next() != 0,
                             .size = letter.next()};
      child.size = child.size << 32 | letter.next();
      home.sizes[child.parent] += child.size;
      home.children.push_back(child);
      home.child_keys.push_back(letter.next(homes_.team.width));
    });
  });
}

}  // namespace

void adopt(const Homes& homes, Monitor& monitor, Choices& choices, int level, const ByHome<KeyTable>& candidates,
           const TreeLevel& below, TreeLevel& above) {
  Adoption adoption(homes, monitor, candidates, below, above);
  adoption.find_links(choices, level);
  adoption.run_pass(1, /*lemmas_only=*/true);
  for (const std::size_t least : {8, 5, 4, 3, 2, 1}) adoption.run_pass(least, /*lemmas_only=*/false);
  adoption.tell_parents();
}

}  // namespace sortcert
