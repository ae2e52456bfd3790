package io.m2ad.edge.input.modbus;

import com.digitalpetri.modbus.ExceptionCode;
import com.digitalpetri.modbus.client.ModbusTcpClient;
import com.digitalpetri.modbus.exceptions.ModbusException;
import com.digitalpetri.modbus.exceptions.ModbusResponseException;
import com.digitalpetri.modbus.exceptions.ModbusTimeoutException;
import com.digitalpetri.modbus.pdu.ReadHoldingRegistersRequest;
import com.digitalpetri.modbus.pdu.ReadInputRegistersRequest;
import com.digitalpetri.modbus.tcp.client.NettyTcpClientTransport;
import io.m2ad.core.settings.Fields;
import io.m2ad.edge.input.Mailbox;
import io.m2ad.edge.input.Reading;
import io.m2ad.edge.input.Reconnecting;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a server's registers again and again, over one connection. */
final class ModbusConnection {
  private static final Duration TIMEOUT = Duration.ofSeconds(3);

  /** Asking a dead unit behind a gateway each time would starve the others. */
  private static final long REST_NANOS = TimeUnit.SECONDS.toNanos(30);

  private final ModbusSettings settings;
  private final Mailbox mailbox;
  private final ModbusTcpClient client;
  private final List<Block> blocks;
  private final Map<Integer, Long> restingSince = new HashMap<>();

  ModbusConnection(ModbusSettings settings, Mailbox mailbox) {
    this.settings = settings;
    this.mailbox = mailbox;
    this.blocks = Block.of(settings.registers());
    this.client =
        ModbusTcpClient.create(
            NettyTcpClientTransport.create(
                transport -> {
                  transport.hostname = settings.host();
                  transport.port = settings.port();
                  transport.connectTimeout = TIMEOUT;
                  transport.connectPersistent = false;
                  transport.reconnectLazy = true;
                }),
            config -> config.requestTimeout = TIMEOUT);
  }

  void run(Consumer<@Nullable String> state) throws IOException, InterruptedException {
    try {
      client.connect();
      while (true) {
        long began = System.nanoTime();
        state.accept(round());
        // Also notices an interruption when there is no time to wait.
        Thread.sleep(
            Math.max(0, settings.every().minusNanos(System.nanoTime() - began).toMillis()));
      }
    } catch (ModbusException e) {
      throw new IOException(Reconnecting.describe(e), e);
    } finally {
      var unused = client.disconnectAsync();
    }
  }

  /** Gives the first trouble, or null. */
  private @Nullable String round() throws ModbusException, IOException {
    List<String> troubles = new ArrayList<>();
    restingSince.values().removeIf(since -> System.nanoTime() - since > REST_NANOS);
    for (int i = 0; i < blocks.size(); i++) {
      Block block = blocks.get(i);
      byte[] bytes = new byte[0];
      String trouble = "no answer in time";
      try {
        if (!restingSince.containsKey(block.first().unitId())) {
          bytes = read(block);
          trouble = "the answer has the wrong length";
        }
      } catch (ModbusTimeoutException e) {
        restingSince.put(block.first().unitId(), System.nanoTime());
      } catch (ModbusResponseException e) {
        if (block.registers().size() > 1
            && List.of(
                    ExceptionCode.ILLEGAL_DATA_ADDRESS.getCode(),
                    ExceptionCode.ILLEGAL_DATA_VALUE.getCode())
                .contains(e.getExceptionCode())) {
          // One wrong address must not cost its neighbours.
          blocks.remove(i);
          blocks.addAll(i--, block.apart());
          continue;
        }
        if (List.of(
                ExceptionCode.GATEWAY_PATH_UNAVAILABLE.getCode(),
                ExceptionCode.GATEWAY_TARGET_DEVICE_FAILED_TO_RESPONSE.getCode())
            .contains(e.getExceptionCode())) {
          restingSince.put(block.first().unitId(), System.nanoTime());
        }
        trouble =
            ExceptionCode.from(e.getExceptionCode())
                .map(code -> Fields.spelling(code).replace('-', ' '))
                .orElse("exception " + e.getExceptionCode());
      }
      boolean whole = bytes.length == 2 * block.words();
      for (Register register : block.registers()) {
        mailbox.add(
            Reading.of(
                register.target(),
                Reading.Kind.SAMPLE,
                Reading.NOW,
                whole ? register.valueIn(bytes, block.first().address()) : null));
      }
      if (!whole) {
        troubles.add(block + ": " + trouble);
      }
    }
    if (blocks.stream().allMatch(block -> restingSince.containsKey(block.first().unitId()))) {
      throw new IOException("no answer in time; check the unit id");
    }
    return troubles.isEmpty() ? null : troubles.get(0);
  }

  private byte[] read(Block block) throws ModbusException {
    Register first = block.first();
    return first.bank() == Register.Bank.HOLDING
        ? client
            .readHoldingRegisters(
                first.unitId(), new ReadHoldingRegistersRequest(first.address(), block.words()))
            .registers()
        : client
            .readInputRegisters(
                first.unitId(), new ReadInputRegistersRequest(first.address(), block.words()))
            .registers();
  }
}
