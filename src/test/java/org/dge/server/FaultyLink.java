package org.dge.server;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

/**
 * A way to a server on this machine, where something happens once: when a connection has carried
 * many rows.
 */
final class FaultyLink implements AutoCloseable {
  private static final int MANY_BYTES = 200_000;

  final AtomicBoolean happened = new AtomicBoolean();

  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final int port;
  private final BooleanSupplier survives;

  /** {@code survives} runs then, and says whether the connection goes on. */
  FaultyLink(ServerProcess server, BooleanSupplier survives) throws IOException {
    this.port = Integer.parseInt(server.uri.substring(server.uri.lastIndexOf(':') + 1));
    this.survives = survives;
    inBackground(this::accept);
  }

  String uri() {
    return "bolt://127.0.0.1:" + listener.getLocalPort();
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }

  private void accept() {
    try {
      while (true) {
        Socket client = listener.accept();
        Socket server = new Socket(InetAddress.getLoopbackAddress(), port);
        inBackground(() -> forward(client, server));
        inBackground(() -> forward(server, client));
      }
    } catch (IOException closed) {
      // The test is over.
    }
  }

  private void forward(Socket from, Socket to) {
    try (from;
        to) {
      to.setTcpNoDelay(true);
      byte[] buffer = new byte[8192];
      long carried = 0;
      for (int length; (length = from.getInputStream().read(buffer)) > 0; carried += length) {
        if (carried > MANY_BYTES
            && happened.compareAndSet(false, true)
            && !survives.getAsBoolean()) {
          return;
        }
        to.getOutputStream().write(buffer, 0, length);
      }
    } catch (IOException closed) {
      // The other direction has ended the connection.
    }
  }

  private static void inBackground(Runnable work) {
    Thread thread = new Thread(work);
    thread.setDaemon(true);
    thread.start();
  }
}
