package io.m2ad.broker;

import org.apache.activemq.artemis.api.core.ActiveMQSecurityException;
import org.apache.activemq.artemis.core.postoffice.Binding;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.apache.activemq.artemis.spi.core.protocol.RemotingConnection;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Ends the connections of logins that are revoked or replaced, and drops what was queued for the
 * revoked.
 */
record Revocations(ActiveMQServer server, Logins logins, Permissions permissions)
    implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(Revocations.class);

  @Override
  public void run() {
    try {
      logins.refresh();
      for (RemotingConnection connection : server.getRemotingService().getConnections()) {
        if (Permissions.loginOf(connection.getSubject())
            .filter(login -> !permissions.stands(login))
            .isPresent()) {
          connection.fail(new ActiveMQSecurityException("its login is revoked"));
        }
      }
      for (Binding binding : server.getPostOffice().getAllBindings().toList()) {
        if (Permissions.ownerOf(binding.getUniqueName().toString())
            .filter(logins::isRevoked)
            .isPresent()) {
          server.destroyQueue(binding.getUniqueName(), null, false, true);
        }
      }
    } catch (Exception e) {
      LOG.warn("Revoked logins were not all ended; this is tried again", e);
    }
  }
}
