// Sends time-stamped UDP probes, round robin, over lossy point-to-point links.
//
// Usage: probes JOB COUNT RUN [OPAL serve SCENARIO OPTION...]
// With that command, opal's agent chooses the probes, among the same routes.
// The job file has one record per line, with times in nanoseconds and sizes on the wire:
//   link SOURCE TARGET LOSS DELAY BITS_PER_SECOND QUEUE
//   route PROBE NODE NODE...     (routes that share a probe form a multicast tree)
//   traffic MEAN_GAP BYTES NODE NODE...
//   agent INTERVAL BYTES
// Prints, for each route, its packets sent, its packets received and their mean delay.
//
// ns-3 is given its cheapest set-up for the job: static routes, no IPv6 and no queue disc.
#include <cstring>
#include <fstream>
#include <iostream>
#include <list>
#include <map>
#include <optional>
#include <set>
#include <sstream>
#include <vector>

#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/network-module.h"
#include "ns3/point-to-point-module.h"
#include "ns3/traffic-control-module.h"
#include "opal-helper.h"

using namespace ns3;

namespace {

constexpr int kHeaders = 30;  // PPP, IPv4 and UDP
constexpr uint16_t kPort = 9;

using Route = std::vector<int>;

struct Tally {
  uint64_t received = 0;
  double delay = 0;
};

struct Flow {
  std::vector<Route> routes;
  Ptr<Socket> socket;
  uint64_t sent = 0;
};

struct Stamp {
  int64_t time;
  int64_t probe;  // -1 for cross traffic
};

NodeContainer nodes;
std::map<std::string, int> nodeIndex;
std::map<std::pair<int, int>, Ptr<NetDevice>> devices;
std::vector<Flow> probes;
std::vector<std::vector<Tally>> tallies;  // by probe and node
std::set<int> listening;

int NodeNamed(const std::string& name) {
  auto [entry, isNew] = nodeIndex.try_emplace(name, nodeIndex.size());
  if (isNew) {
    nodes.Create(1);
    Names::Add(name, nodes.Get(entry->second));
    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    Ipv4ListRoutingHelper list;
    list.Add(Ipv4StaticRoutingHelper(), 0);
    stack.SetRoutingHelper(list);
    stack.Install(nodes.Get(entry->second));
  }
  return entry->second;
}

Ptr<Ipv4> Ip(int node) { return nodes.Get(node)->GetObject<Ipv4>(); }

uint32_t Interface(int node, int towards) {
  return Ip(node)->GetInterfaceForDevice(devices.at({node, towards}));
}

Ipv4Address AddressOf(int node, int towards) {
  return Ip(node)->GetAddress(Interface(node, towards), 0).GetLocal();
}

Ptr<Ipv4StaticRouting> Routing(int node) {
  return Ipv4StaticRoutingHelper().GetStaticRouting(Ip(node));
}

void AddLink(std::istream& in, Ipv4AddressHelper& addresses) {
  std::string source, target, queue;
  double loss;
  uint64_t delay, rate;
  in >> source >> target >> loss >> delay >> rate >> queue;
  int one = NodeNamed(source), other = NodeNamed(target);
  PointToPointHelper link;
  link.SetDeviceAttribute("DataRate", DataRateValue(DataRate(rate)));
  link.SetChannelAttribute("Delay", TimeValue(NanoSeconds(delay)));
  link.SetQueue("ns3::DropTailQueue", "MaxSize", StringValue(queue + "p"));
  link.DisableFlowControl();
  NetDeviceContainer ends = link.Install(nodes.Get(one), nodes.Get(other));
  for (uint32_t end = 0; end < 2; end++) {
    auto errors = CreateObject<RateErrorModel>();
    errors->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);  // The default counts bytes.
    errors->SetRate(loss);
    ends.Get(end)->SetAttribute("ReceiveErrorModel", PointerValue(errors));
  }
  addresses.Assign(ends);
  addresses.NewNetwork();
  devices[{one, other}] = ends.Get(0);
  devices[{other, one}] = ends.Get(1);
}

void Receive(Ptr<Socket> socket) {
  while (Ptr<Packet> packet = socket->Recv()) {
    Stamp stamp;
    packet->CopyData(reinterpret_cast<uint8_t*>(&stamp), sizeof stamp);
    if (stamp.probe >= 0) {
      Tally& tally = tallies[stamp.probe][socket->GetNode()->GetId()];
      tally.received++;
      tally.delay += Simulator::Now().GetNanoSeconds() - stamp.time;
    }
  }
}

Ptr<Socket> NewSocket(int node) {
  return Socket::CreateSocket(nodes.Get(node), UdpSocketFactory::GetTypeId());
}

Ipv4Address RouteUnicast(const Route& route) {
  static std::set<std::pair<int, Ipv4Address>> routed;
  Ipv4Address target = AddressOf(route.back(), route[route.size() - 2]);
  for (size_t hop = 0; hop + 2 < route.size(); hop++) {
    int from = route[hop], to = route[hop + 1];
    bool leaf = Ip(from)->GetNInterfaces() == 2;  // Its link and the loopback.
    if (leaf && routed.insert({from, Ipv4Address::GetAny()}).second) {
      Routing(from)->SetDefaultRoute(AddressOf(to, from), Interface(from, to));
    } else if (!leaf && routed.insert({from, target}).second) {
      Routing(from)->AddHostRouteTo(target, AddressOf(to, from), Interface(from, to));
    }
  }
  return target;
}

Ipv4Address RouteMulticast(const std::vector<Route>& routes) {
  static uint32_t groups = 0;
  Ipv4Address group((225u << 24) + ++groups);
  std::map<std::pair<int, int>, std::set<uint32_t>> branches;
  for (const Route& route : routes) {
    for (size_t hop = 1; hop + 1 < route.size(); hop++) {
      branches[{route[hop], route[hop - 1]}].insert(Interface(route[hop], route[hop + 1]));
    }
  }
  for (auto& [at, out] : branches) {
    Routing(at.first)->AddMulticastRoute(Ipv4Address::GetAny(), group,
                                         Interface(at.first, at.second), {out.begin(), out.end()});
  }
  Routing(routes[0][0])->SetDefaultMulticastRoute(Interface(routes[0][0], routes[0][1]));
  return group;
}

void Connect(Flow& flow) {
  Ipv4Address target =
      flow.routes.size() == 1 ? RouteUnicast(flow.routes[0]) : RouteMulticast(flow.routes);
  flow.socket = NewSocket(flow.routes[0][0]);
  flow.socket->Connect(InetSocketAddress(target, kPort));
  for (const Route& route : flow.routes) {
    if (listening.insert(route.back()).second) {
      Ptr<Socket> socket = NewSocket(route.back());
      socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), kPort));
      socket->SetRecvCallback(MakeCallback(&Receive));
    }
  }
}

void Send(Flow& flow, int64_t probe, int bytes) {
  Stamp stamp{Simulator::Now().GetNanoSeconds(), probe};
  static std::vector<uint8_t> payload(1 << 16);
  std::memcpy(payload.data(), &stamp, sizeof stamp);
  flow.socket->Send(Create<Packet>(payload.data(), bytes - kHeaders));
  flow.sent++;
}

void SendProbe(uint64_t seq, uint64_t count, uint64_t interval, int bytes) {
  Send(probes[seq % probes.size()], seq % probes.size(), bytes);
  if (seq + 1 < count) {
    Simulator::Schedule(NanoSeconds(interval), &SendProbe, seq + 1, count, interval, bytes);
  } else {
    Simulator::Stop(Seconds(1));
  }
}

void SendTraffic(Flow* flow, Ptr<ExponentialRandomVariable> gaps, int bytes, bool first) {
  if (!first) {
    Send(*flow, -1, bytes);
  }
  Simulator::Schedule(NanoSeconds(gaps->GetValue() + 0.5), &SendTraffic, flow, gaps, bytes, false);
}

Route ReadRoute(std::istream& in) {
  Route route;
  for (std::string name; in >> name;) {
    route.push_back(NodeNamed(name));
  }
  return route;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc < 4) {
    std::cerr << "usage: probes JOB COUNT RUN [OPAL serve SCENARIO OPTION...]\n";
    return 2;
  }
  std::optional<opal::AgentHelper> agent;
  if (argc > 4) {
    agent.emplace(std::vector<std::string>(argv + 4, argv + argc));
  }
  RngSeedManager::SetRun(std::stoul(argv[3]));
  Ipv4AddressHelper addresses("10.0.0.0", "255.255.255.252");
  std::list<Flow> traffic;
  std::ifstream job(argv[1]);
  for (std::string line; std::getline(job, line);) {
    std::istringstream in(line);
    std::string kind;
    uint64_t number;
    int bytes;
    in >> kind;
    if (kind == "link") {
      AddLink(in, addresses);
    } else if (kind == "route") {
      in >> number;
      probes.resize(std::max<size_t>(probes.size(), number + 1));
      probes[number].routes.push_back(ReadRoute(in));
    } else if (kind == "traffic") {
      in >> number >> bytes;
      traffic.push_back({{ReadRoute(in)}, nullptr});
      Connect(traffic.back());
      auto gaps = CreateObject<ExponentialRandomVariable>();
      gaps->SetAttribute("Mean", DoubleValue(number));
      Simulator::ScheduleNow(&SendTraffic, &traffic.back(), gaps, bytes, true);
    } else if (agent) {
      agent->Install();
    } else {
      in >> number >> bytes;
      Simulator::ScheduleNow(&SendProbe, 0, std::stoull(argv[2]), number, bytes);
    }
  }
  for (Flow& probe : probes) {
    Connect(probe);
  }
  tallies.assign(probes.size(), std::vector<Tally>(nodes.GetN()));
  Simulator::Run();
  if (agent) {
    agent->Finish();
  }
  std::cout.precision(12);
  for (size_t probe = 0; probe < probes.size(); probe++) {
    for (const Route& route : probes[probe].routes) {
      const Tally& tally = tallies[probe][route.back()];
      std::cout << probes[probe].sent << ' ' << tally.received << ' '
                << tally.delay / tally.received << '\n';
    }
  }
  Simulator::Destroy();
}
