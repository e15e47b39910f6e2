package opal.agent.node;

import opal.net.traffic.Arrivals;

/**
 * How an agent sends.
 *
 * @param arrivals the gaps between probes
 * @param timeout nanoseconds within which a probe must arrive
 * @param reportDelay nanoseconds after the timeout at which the agent learns the outcome
 * @param bytes a probe's size on the wire
 * @param qubits whether probes are qubits
 */
public record Probing(
    Arrivals arrivals, long timeout, long reportDelay, int bytes, boolean qubits) {}
