package io.m2ad.edge.input.modbus;

import static org.assertj.core.api.Assertions.assertThat;

import com.digitalpetri.modbus.ExceptionCode;
import com.digitalpetri.modbus.FunctionCode;
import com.digitalpetri.modbus.exceptions.ModbusResponseException;
import com.digitalpetri.modbus.exceptions.UnknownUnitIdException;
import com.digitalpetri.modbus.pdu.ReadHoldingRegistersRequest;
import com.digitalpetri.modbus.pdu.ReadHoldingRegistersResponse;
import com.digitalpetri.modbus.pdu.ReadInputRegistersRequest;
import com.digitalpetri.modbus.pdu.ReadInputRegistersResponse;
import com.digitalpetri.modbus.server.ModbusRequestContext;
import com.digitalpetri.modbus.server.ModbusServices;
import com.digitalpetri.modbus.server.ModbusTcpServer;
import com.digitalpetri.modbus.tcp.server.NettyTcpServerTransport;
import io.m2ad.broker.Ports;
import io.m2ad.edge.input.Opened;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ModbusInputTest implements ModbusServices {
  /** -2; then 12.3 as a float, in both word orders; then -100,000; then NaN. */
  private static final byte[] HOLDING =
      HexFormat.of().parseHex("fffe" + "4144cccd" + "cccd4144" + "fffe7960" + "7fc00000");

  @TempDir Path folder;
  private final int port = Ports.freeOnLoopback();
  private ModbusTcpServer server;

  @Override
  public ReadHoldingRegistersResponse readHoldingRegisters(
      ModbusRequestContext context, int unit, ReadHoldingRegistersRequest request)
      throws ModbusResponseException {
    int end = 2 * (request.address() + request.quantity());
    if (end > HOLDING.length) {
      throw new ModbusResponseException(
          FunctionCode.READ_HOLDING_REGISTERS, ExceptionCode.ILLEGAL_DATA_ADDRESS);
    }
    return new ReadHoldingRegistersResponse(
        Arrays.copyOfRange(HOLDING, 2 * request.address(), end));
  }

  @Override
  public ReadInputRegistersResponse readInputRegisters(
      ModbusRequestContext context, int unit, ReadInputRegistersRequest request)
      throws UnknownUnitIdException {
    if (unit == 9) {
      throw new UnknownUnitIdException(unit);
    }
    return new ReadInputRegistersResponse(new byte[] {0, (byte) unit});
  }

  private void start() throws Exception {
    server =
        ModbusTcpServer.create(
            NettyTcpServerTransport.create(
                config -> {
                  config.bindAddress = "127.0.0.1";
                  config.port = port;
                }),
            this);
    server.start();
  }

  @AfterEach
  void stop() throws Exception {
    server.stop();
  }

  private Opened open(String signals) {
    return new Opened(
        folder,
        "{type: modbus, host: 127.0.0.1, port: %d, every: 50ms, asset: pump, unitId: 3, signals: [%s]}"
            .formatted(port, signals));
  }

  @Test
  void everyFormatIsReadAndAWrongAddressOrADeadUnitCostsOnlyItsOwnSignal() throws Exception {
    start();
    try (Opened input =
        open(
            """
            {signal: int16, holding: 0, format: int16, scale: 10, offset: 1}, {signal: uint16, holding: 0},
            {signal: float, holding: 1, format: float32}, {signal: swapped, holding: 3, format: float32, wordOrder: low-first},
            {signal: int32, holding: 5, format: int32}, {signal: uint32, holding: 5, format: uint32}, {signal: nan, holding: 7, format: float32},
            {signal: absent, holding: 9}, {signal: usual, input: 0}, {signal: other, input: 0, unitId: 4}, {signal: dead, input: 0, unitId: 9}
            """)) {
      input.eventually(() -> assertThat(input.values("dead")).hasSizeGreaterThan(3));
      assertThat(input.settings.targets())
          .extracting(target -> input.values(target.signal()).get(2))
          .containsExactly(
              -19.0,
              65_534.0,
              12.3,
              12.3,
              -100_000.0,
              4_294_867_296.0,
              "bad",
              "bad",
              3.0,
              4.0,
              "bad");
      assertThat(input.input.trouble())
          .isEqualTo("unit 3, holding register 9: illegal data address");
    }
  }

  @Test
  void itWaitsForItsServerAndReconnects() throws Exception {
    try (Opened input = open("{signal: x, input: 0}")) {
      input.awaitTrouble("Connection refused");
      for (int round = 0; round < 2; round++) {
        start();
        input.readings.clear();
        input.awaitWell();
        assertThat(input.poll(0).values("x")).startsWith(3.0);
        server.stop();
        input.eventually(() -> assertThat(input.input.trouble()).isNotNull());
      }
    }
  }
}
