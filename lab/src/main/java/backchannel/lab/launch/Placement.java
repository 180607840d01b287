package backchannel.lab.launch;

import backchannel.link.Role;
import backchannel.link.control.Address;
import java.util.List;

/** Where the roles run. */
public interface Placement {
  /** The command that starts a role, with these arguments after the role's name. */
  List<String> command(Role role, List<String> arguments);

  /** Where the channel listens. Port 0 is any free one. */
  Address listen();

  /** Where the ends find the channel, once it has its port. */
  Address connect(int port);
}
