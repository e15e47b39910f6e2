package opal.agent.analysis;

import opal.net.route.Route;

/**
 * A step in a route's delay that no link explains, as the other routes over its links did not share
 * it. The packets may have begun to take another way.
 *
 * @param route the route as it was recorded
 * @param seconds when, since the first probe
 * @param shift by how much, in milliseconds
 */
public record RouteShift(Route route, double seconds, double shift) {}
