package opal.agent.node;

/**
 * How an agent sends.
 *
 * @param interval nanoseconds between probes
 * @param timeout nanoseconds within which a probe must arrive
 * @param bytes a probe's size on the wire
 * @param qubits whether probes are qubits
 */
public record Probing(long interval, long timeout, int bytes, boolean qubits) {}
