package opal.scenario.campaign;

/** The place of one run in a campaign. Each part counts from 0. */
public record Slot(int instance, int replication, int point, int scheduler) {}
