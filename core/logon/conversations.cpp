#include "core/logon/conversations.hpp"

#include <set>

namespace logond::logon {
namespace {

// Anyone can begin one.
constexpr std::size_t most_conversations = 10000;
constexpr std::size_t abandoned_at_a_time = 1000;

}  // namespace

Conversations::Conversations(Duration prompt_timeout, store::Store store, const Sealer& sealer,
                             const PasswordChain& chain, const Clock& clock)
    : prompt_timeout_(prompt_timeout),
      store_(std::move(store)),
      sealer_(sealer),
      chain_(chain),
      clock_(clock) {}

Result<Secret, Refusal> Conversations::keep(const Conversation& conversation,
                                            std::string_view browser_key) const {
  const Question& question = conversation.question;
  Secret token = random_token();
  const store::Flow flow{
      .token_hash = digest(token.reveal()),
      .browser_hash = digest(browser_key),
      .id = question.flow_id,
      .provider = question.provider,
      .username = conversation.username,
      .sealed_state = sealer_.seal(question.state.reveal(), context_of(question.flow_id)),
      .reply_count = static_cast<std::int64_t>(question.reply_count),
      .round = question.round,
      .started_at = conversation.started_at,
      .expires_at = clock_.now() + prompt_timeout_};
  const auto kept = store_.write([&](store::Tables& tables) {
    const bool has_room = tables.flows.count() < most_conversations;
    if (has_room) {
      tables.flows.insert(flow);
    }
    return has_room;
  });
  if (kept && *kept) {
    return token;
  }
  chain_.abandon(question);
  return kept ? Refusal{Told::unavailable, "busy", "too many sign-ins are waiting for an answer"}
              : Refusal::from(kept.error());
}

Result<Conversation, Refusal> Conversations::take(std::string_view token,
                                                  std::string_view browser_key) const {
  const auto flow = store_.write([&](store::Tables& tables) {
    return tables.flows.take(digest(token), digest(browser_key), clock_.now());
  });
  if (!flow) {
    return Refusal::from(flow.error());
  }
  if (!*flow) {
    return Refusal{Told::start_again, "prompt_expired",
                   "the question has expired, was answered before, or was put to another browser"};
  }
  return unpack(**flow);
}

Status Conversations::abandon_expired() const {
  const Time now = clock_.now();
  const auto has_any =
      store_.read([&](const store::Tables& tables) { return tables.flows.has_expired(now); });
  if (!has_any || !*has_any) {
    return has_any ? Status(Done{}) : has_any.error();
  }
  const auto expired = store_.write(
      [&](store::Tables& tables) { return tables.flows.take_expired(now, abandoned_at_a_time); });
  if (!expired) {
    return expired.error();
  }
  // One that hangs would otherwise cost its timeout for each of its flows.
  std::set<std::string> unavailable;
  for (const store::Flow& flow : *expired) {
    if (!unavailable.contains(flow.provider) && !chain_.abandon(unpack(flow).question)) {
      unavailable.insert(flow.provider);
    }
  }
  return Done{};
}

std::string Conversations::context_of(const std::string& flow_id) const {
  return "flows/" + store_.tenant() + "/" + flow_id;
}

Conversation Conversations::unpack(const store::Flow& flow) const {
  auto state = sealer_.open(flow.sealed_state, context_of(flow.id));
  if (!state) {
    throw std::runtime_error("a flow's state does not open with the master key");
  }
  return {{.provider = flow.provider,
           .flow_id = flow.id,
           .state = std::move(*state),
           .reply_count = static_cast<std::size_t>(flow.reply_count),
           .round = static_cast<int>(flow.round)},
          flow.username,
          flow.started_at};
}

}  // namespace logond::logon
