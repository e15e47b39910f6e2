// Installs opal's agent on the nodes of an ns-3 simulation. It needs C++17 and a POSIX system.
//
//   ns3::Names::Add("a", nodes.Get(0));  // for each node, as the scenario names it
//   opal::AgentHelper agent({"opal", "serve", "network.yaml", "--out", "results"});
//   agent.Install(ns3::Seconds(1));
//   ns3::Simulator::Run();
//   agent.Finish();
//
// Probes are UDP packets over the simulation's own IPv4 routes. Errors are std::runtime_error.
#ifndef OPAL_HELPER_H
#define OPAL_HELPER_H

#include <fcntl.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cstring>
#include <deque>
#include <iostream>
#include <map>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/network-module.h"

extern char** environ;

namespace opal {
namespace detail {

[[noreturn]] inline void Fail(const std::string& cause) {
  throw std::runtime_error("opal: " + cause);
}

// A child process that answers lines with lines. Its input is a socket, as writing to a pipe would
// kill this process if the child had ended.
class Process {
 public:
  explicit Process(std::vector<std::string> command) {
    std::vector<char*> words;
    for (std::string& word : command) words.push_back(word.data());
    words.push_back(nullptr);
    int ends[2];
    if (command.empty()) Fail("the command is empty");
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0) Fail(std::strerror(errno));
    for (int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    int error = posix_spawnp(&pid_, words[0], &actions, nullptr, words.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    socket_ = ends[0];
    if (error != 0) {
      close(socket_);
      Fail("cannot start " + command[0] + ": " + std::strerror(error));
    }
  }
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process() { Wait(); }

  void Write(const std::string& text) {
    for (size_t done = 0; done < text.size();) {
      ssize_t size = send(socket_, text.data() + done, text.size() - done, MSG_NOSIGNAL);
      if (size < 0 && errno != EINTR) Ended();
      done += std::max<ssize_t>(size, 0);
    }
  }

  std::string ReadLine() {
    size_t end;
    while ((end = unread_.find('\n')) == std::string::npos) {
      char chunk[1 << 16];
      ssize_t size = read(socket_, chunk, sizeof chunk);
      if (size == 0 || (size < 0 && errno != EINTR)) Ended();
      unread_.append(chunk, std::max<ssize_t>(size, 0));
    }
    std::string line = unread_.substr(0, end);
    unread_.erase(0, end + 1);
    return line;
  }

  // Ends the child's input, and returns its exit status.
  int Wait() {
    if (socket_ >= 0) {
      close(socket_);
      socket_ = -1;
      while (waitpid(pid_, &status_, 0) < 0 && errno == EINTR) continue;
    }
    return WIFEXITED(status_) ? WEXITSTATUS(status_) : 128 + WTERMSIG(status_);
  }

 private:
  [[noreturn]] void Ended() { Fail("the agent ended with status " + std::to_string(Wait())); }

  pid_t pid_ = 0;
  int socket_ = -1;
  int status_ = 0;
  std::string unread_;
};

// Reads the values of one of opal's replies in the order in which they are written.
class Reply {
 public:
  explicit Reply(std::string line) : line_(std::move(line)) {
    if (Take("{\"error\":")) Fail(Text());
    if (line_[0] != '{') Fail("the command is not opal serve, as it wrote: " + line_);
  }

  // Moves to the value of the next field of this name, if there is one.
  bool Find(std::string_view quotedNameAndColon) {
    size_t found = line_.find(quotedNameAndColon, at_);
    if (found != std::string::npos) at_ = found + quotedNameAndColon.size();
    return found != std::string::npos;
  }

  // Moves past these characters, if they come next.
  bool Take(std::string_view text) {
    bool next = line_.compare(at_, text.size(), text) == 0;
    if (next) at_ += text.size();
    return next;
  }

  int64_t Number() {
    int64_t value = 0;
    at_ = std::from_chars(&line_[at_], line_.data() + line_.size(), value).ptr - line_.data();
    return value;
  }

  // opal escapes only quotes, backslashes and control characters, which no node's name has.
  std::string Text() {
    std::string text;
    for (at_++; line_.at(at_) != '"'; at_++) text += line_[line_[at_] == '\\' ? ++at_ : at_];
    at_++;
    return text;
  }

 private:
  std::string line_;
  size_t at_ = 0;
};

using Route = std::vector<std::string>;

inline ns3::Ptr<ns3::Ipv4> Ip(const std::string& name) {
  ns3::Ptr<ns3::Node> node = ns3::Names::Find<ns3::Node>(name);
  if (!node) Fail("no node is called " + name + "; name it with Names::Add");
  if (!node->GetObject<ns3::Ipv4>()) Fail("node " + name + " has no IPv4 stack");
  return node->GetObject<ns3::Ipv4>();
}

// Whether the routing tables take a packet for this address along the route.
inline bool Follows(const Route& route, ns3::Ipv4Address target) {
  ns3::Ipv4Header header;
  header.SetDestination(target);
  header.SetProtocol(ns3::UdpL4Protocol::PROT_NUMBER);
  for (size_t hop = 0; hop + 1 < route.size(); hop++) {
    ns3::Socket::SocketErrno error;
    ns3::Ptr<ns3::Ipv4Route> out = Ip(route[hop])->GetRoutingProtocol()->RouteOutput(
        ns3::Create<ns3::Packet>(), header, nullptr, error);
    if (!out || Ip(route[hop])->GetInterfaceForAddress(target) >= 0) return false;
    ns3::Ipv4Address next = out->GetGateway().IsAny() ? target : out->GetGateway();
    if (next.IsLocalhost() || Ip(route[hop + 1])->GetInterfaceForAddress(next) < 0) return false;
  }
  return true;
}

// An address of the route's last node to which packets take that route. On any other route, their
// losses would be put on the wrong links.
inline ns3::Ipv4Address AddressAlong(const Route& route) {
  ns3::Ptr<ns3::Ipv4> last = Ip(route.back());
  for (uint32_t interface = 0; interface < last->GetNInterfaces(); interface++) {
    for (uint32_t index = 0; index < last->GetNAddresses(interface); index++) {
      ns3::Ipv4Address address = last->GetAddress(interface, index).GetLocal();
      if (Follows(route, address)) return address;
    }
  }
  std::string text;
  for (const std::string& node : route) text += (text.empty() ? "" : ">") + node;
  Fail("the routing tables send no packet along " + text +
       "; add routes, or list the real ones in the scenario's probes");
}

}  // namespace detail

class AgentHelper {
 public:
  // Starts a command that runs `opal serve`. The probes' receivers listen on the UDP port.
  explicit AgentHelper(std::vector<std::string> command, uint16_t port = 7464)
      : process_(std::move(command)), port_(port) {
    process_.Write("{\"type\":\"hello\"}\n");
  }

  ~AgentHelper() {
    try {
      Finish();
    } catch (const std::exception& error) {
      std::cerr << error.what() << '\n';
    }
  }

  // Probes from this long after now, when the routes must be in place. They must not change later.
  // Unless `stopWhenDone` is false, the simulator stops when the agent has no more to send.
  void Install(ns3::Time start = ns3::Seconds(0), bool stopWhenDone = true) {
    stopWhenDone_ = stopWhenDone;
    ns3::Simulator::Schedule(start, &AgentHelper::Start, this);
  }

  // Waits until the results are written. Probes whose timeouts have not passed are left out.
  void Finish() {
    if (std::exchange(finished_, true)) return;
    process_.Write(Outcomes() + "{\"type\":\"finish\"}\n");
    int unread = (greeted_ ? 0 : 1) + (asked_ ? 2 : 0) + 2;
    while (unread-- > 0) detail::Reply(process_.ReadLine());
    if (int status = process_.Wait()) detail::Fail("it ended with " + std::to_string(status));
  }

 private:
  static constexpr int64_t kHeaders = 28;  // IPv4 and UDP
  static constexpr int64_t kLost = -1;
  // A batch is this part of the probes so far, so early results soon change what is sent.
  static constexpr int64_t kBatchDivisor = 50, kLeastBatch = 10, kMostBatch = 2000;

  struct InFlight {
    int64_t sent;
    int64_t received;
  };

  static int64_t Now() { return ns3::Simulator::Now().GetNanoSeconds(); }

  // If the agent has failed, this throws, and there is nothing left to finish.
  detail::Reply Read() {
    finished_ = true;
    detail::Reply reply(process_.ReadLine());
    finished_ = false;
    return reply;
  }

  void Start() {
    greeted_ = true;
    detail::Reply hello = Read();
    while (hello.Find("\"routes\":[[")) {
      detail::Route route;
      do route.push_back(hello.Text());
      while (hello.Take(","));
      if (!hello.Take("]]")) detail::Fail("this helper sends no multicast; set probes.kind");
      Connect(route);
    }
    if (!hello.Find("\"interval_ns\":")) detail::Fail("the reply to hello has no interval");
    interval_ = hello.Number();
    if (hello.Find("\"bytes\":")) payload_.resize(std::max<int64_t>(hello.Number() - kHeaders, 8));
    if (hello.Find("\"timeout_ns\":")) timeout_ = hello.Number();
    Resume();
  }

  void Connect(const detail::Route& route) {
    auto open = [](const std::string& name) {
      return ns3::Socket::CreateSocket(detail::Ip(name)->GetObject<ns3::Node>(),
                                       ns3::UdpSocketFactory::GetTypeId());
    };
    ns3::Ipv4Address target = detail::AddressAlong(route);
    senders_.push_back(open(route.front()));
    senders_.back()->Connect(ns3::InetSocketAddress(target, port_));
    if (ns3::Ptr<ns3::Socket>& receiver = receivers_[route.back()]; !receiver) {
      receiver = open(route.back());
      if (receiver->Bind(ns3::InetSocketAddress(ns3::Ipv4Address::GetAny(), port_)) != 0) {
        detail::Fail("port " + std::to_string(port_) + " of " + route.back() + " is in use");
      }
      receiver->SetRecvCallback(ns3::MakeCallback(&AgentHelper::Receive, this));
    }
  }

  // Reports the probes whose timeouts have passed, and asks for the batch that begins at a time.
  // The reply is read only then, so the agent works while the simulation does.
  void Ask(int64_t time) {
    int64_t count = std::clamp(sent_ / kBatchDivisor, kLeastBatch, kMostBatch);
    process_.Write(Outcomes() + "{\"type\":\"next\",\"now_ns\":" + std::to_string(time) +
                   ",\"count\":" + std::to_string(count) + "}\n");
    asked_ = true;
  }

  // Takes the batch that was asked for and asks for the next, unless it is empty.
  bool TakeBatch() {
    asked_ = false;
    Read();
    detail::Reply reply = Read();
    while (reply.Find("\"probe\":")) batch_.push_back(reply.Number());
    if (!batch_.empty()) Ask(Now() + interval_ * static_cast<int64_t>(batch_.size()));
    return !batch_.empty();
  }

  // With no probe in flight, an empty batch is final.
  void Resume() {
    if (finished_) return;
    Ask(Now());
    if (TakeBatch()) {
      Send();
    } else if (stopWhenDone_) {
      ns3::Simulator::Stop();
    }
  }

  void Send() {
    if (finished_) return;
    if (batch_.empty() && !TakeBatch()) {
      ns3::Simulator::Schedule(ns3::NanoSeconds(timeout_), &AgentHelper::Resume, this);
      return;
    }
    std::memcpy(payload_.data(), &sent_, sizeof sent_);
    sent_++;
    now_ = Now();
    inFlight_.push_back({now_, kLost});
    senders_.at(batch_.front())->Send(ns3::Create<ns3::Packet>(payload_.data(), payload_.size()));
    batch_.pop_front();
    ns3::Simulator::Schedule(ns3::NanoSeconds(interval_), &AgentHelper::Send, this);
  }

  void Receive(ns3::Ptr<ns3::Socket> socket) {
    while (ns3::Ptr<ns3::Packet> packet = socket->Recv()) {
      int64_t seq = -1;
      packet->CopyData(reinterpret_cast<uint8_t*>(&seq), sizeof seq);
      if (seq < reported_ || seq >= sent_) continue;
      InFlight& probe = inFlight_[seq - reported_];
      if (probe.received == kLost && Now() - probe.sent < timeout_) probe.received = Now();
    }
  }

  // An arrival waits for its timeout as a loss does, or the latest results would lack losses.
  std::string Outcomes() {
    // Finish may come after Simulator::Destroy, when there is no clock to read.
    if (!finished_) now_ = Now();
    std::string line = "{\"type\":\"outcomes\",\"outcomes\":[";
    auto add = [&line](const char* before, int64_t number) {
      char digits[20];
      line.append(before).append(digits, std::to_chars(digits, digits + 20, number).ptr);
    };
    for (; !inFlight_.empty() && inFlight_[0].sent + timeout_ <= now_; inFlight_.pop_front()) {
      add(line.back() == '[' ? "{\"seq\":" : ",{\"seq\":", reported_++);
      add(",\"sent_ns\":", inFlight_[0].sent);
      if (inFlight_[0].received == kLost) {
        line += ",\"received_ns\":[null";
      } else {
        add(",\"received_ns\":[", inFlight_[0].received);
      }
      line += "]}";
    }
    return line + "]}\n";
  }

  detail::Process process_;
  uint16_t port_;
  int64_t interval_ = 0;
  int64_t timeout_ = 1'000'000'000;
  std::vector<uint8_t> payload_ = std::vector<uint8_t>(8);
  std::vector<ns3::Ptr<ns3::Socket>> senders_;  // by probe
  std::map<std::string, ns3::Ptr<ns3::Socket>> receivers_;
  std::deque<size_t> batch_;
  std::deque<InFlight> inFlight_;  // from packet number `reported_` on
  int64_t sent_ = 0;
  int64_t reported_ = 0;
  int64_t now_ = 0;
  bool stopWhenDone_ = true;
  bool greeted_ = false;
  bool asked_ = false;
  bool finished_ = false;
};

}  // namespace opal

#endif  // OPAL_HELPER_H
