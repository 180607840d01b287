package backchannel.transport.process;

import backchannel.transport.control.Address;

/**
 * The first line that a supervised role reads. The token comes this way to stay off command lines.
 *
 * @param address where the channel listens, or where an end finds it
 */
public record RoleConfig(String token, Address address) {}
