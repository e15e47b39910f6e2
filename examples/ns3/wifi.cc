// opal's agent on a multi-hop 802.11a network with fixed routes. Frames fade, collide and are
// retried, and a flow from b to c competes with the probes.
//
// Usage: wifi OPAL serve wifi.yaml [OPTION]...
// Prints ns-3's own counts of the probes on each link, in both directions together.
#include "ns3/applications-module.h"
#include "ns3/mobility-module.h"
#include "ns3/wifi-module.h"
#include "opal-helper.h"

using namespace ns3;

namespace {

constexpr uint16_t kProbePort = 7464;

// The routes form a tree, in which each station but the first has a parent.
struct Station {
  std::string name;
  int parent;
  Vector position;  // in metres
  uint64_t sent = 0, received = 0;  // on the link to the parent
};
std::vector<Station> stations = {{"left", -1, {0, 0, 0}},  {"right", 0, {36, 0, 0}},
                                 {"a", 0, {-18, 18, 0}},   {"b", 0, {-30, -32, 0}},
                                 {"c", 1, {57, 21, 0}},    {"d", 1, {74, -36, 0}}};
std::map<Ipv4Address, int> stationAt;

int NextHop(int from, int to) {
  for (int below = to; below >= 0; below = stations[below].parent) {
    if (stations[below].parent == from) return below;
  }
  return stations[from].parent;
}

// Counts a probe as it leaves a station's IP layer, or enters it.
void Count(int station, bool leaving, Ptr<const Packet> original, Ptr<Ipv4>, uint32_t) {
  Ptr<Packet> packet = original->Copy();
  Ipv4Header ip;
  UdpHeader udp;
  packet->RemoveHeader(ip);
  if (ip.GetProtocol() != UdpL4Protocol::PROT_NUMBER) return;
  packet->PeekHeader(udp);
  if (udp.GetDestinationPort() != kProbePort) return;
  int peer = NextHop(station, stationAt.at(leaving ? ip.GetDestination() : ip.GetSource()));
  Station& child = stations[stations[station].parent == peer ? station : peer];
  (leaving ? child.sent : child.received)++;
}

NetDeviceContainer InstallRadios(const NodeContainer& nodes) {
  YansWifiChannelHelper air = YansWifiChannelHelper::Default();
  air.AddPropagationLoss("ns3::NakagamiPropagationLossModel");
  YansWifiPhyHelper radio;
  radio.SetChannel(air.Create());
  WifiHelper wifi;
  wifi.SetStandard(WIFI_STANDARD_80211a);
  wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager", "DataMode",
                               StringValue("OfdmRate6Mbps"), "MaxSsrc", UintegerValue(2));
  WifiMacHelper mac;
  mac.SetType("ns3::AdhocWifiMac");
  return wifi.Install(radio, mac, nodes);
}

}  // namespace

int main(int argc, char** argv) try {
  NodeContainer nodes;
  nodes.Create(stations.size());
  for (size_t i = 0; i < stations.size(); i++) {
    Names::Add(stations[i].name, nodes.Get(i));
    auto place = CreateObject<ConstantPositionMobilityModel>();
    place->SetPosition(stations[i].position);
    nodes.Get(i)->AggregateObject(place);
  }
  NetDeviceContainer devices = InstallRadios(nodes);
  InternetStackHelper stack;
  stack.SetIpv6StackInstall(false);
  stack.Install(nodes);
  Ipv4InterfaceContainer hosts = Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(devices);
  NeighborCacheHelper().PopulateNeighborCache(hosts);  // A lost ARP request would silence a link.
  for (int from = 0; from < static_cast<int>(stations.size()); from++) {
    stationAt[hosts.GetAddress(from)] = from;
    Ptr<Ipv4> ip = nodes.Get(from)->GetObject<Ipv4>();
    ip->TraceConnectWithoutContext("Tx", MakeBoundCallback(&Count, from, true));
    ip->TraceConnectWithoutContext("Rx", MakeBoundCallback(&Count, from, false));
    for (int to = 0; to < static_cast<int>(stations.size()); to++) {
      if (to == from) continue;
      Ipv4StaticRoutingHelper().GetStaticRouting(ip)->AddHostRouteTo(
          hosts.GetAddress(to), hosts.GetAddress(NextHop(from, to)), 1);
    }
  }
  OnOffHelper flow("ns3::UdpSocketFactory", InetSocketAddress(hosts.GetAddress(4), 9));
  flow.SetConstantRate(DataRate("190kbps"), 500);
  flow.Install("b");
  PacketSinkHelper("ns3::UdpSocketFactory", InetSocketAddress(Ipv4Address::GetAny(), 9))
      .Install("c");

  opal::AgentHelper agent({argv + 1, argv + argc}, kProbePort);
  agent.Install(Seconds(0.1));
  Simulator::Run();
  agent.Finish();
  Simulator::Destroy();

  std::cout << "source,target,sent,received\n";
  for (const Station& station : stations) {
    if (station.parent < 0) continue;
    std::cout << station.name << ',' << stations[station.parent].name << ',' << station.sent << ','
              << station.received << '\n';
  }
} catch (const std::runtime_error& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
