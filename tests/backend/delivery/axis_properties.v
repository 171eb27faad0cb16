// Raises `bad` if echo_axis, whose output is its input, breaks the rules of a stream. The source
// and the sink are free, so a proof that it stays low covers every mix of idle and back-pressure.
module axis_properties #(
    parameter LATENCY = 0
) (
    input  wire clk,
    input  wire asks_reset,
    input  wire s_valid,
    input  wire s_data,
    input  wire s_last,
    input  wire m_ready,
    output wire bad
);
  reg started = 0, was_reset = 0, was_stalled = 0;
  wire rst = asks_reset || !started;
  wire s_ready, m_valid, m_last, m_user;
  wire [7:0] m_data;

  echo_axis wrapper (
      .clk(clk), .rst(rst),
      .s_axis_tdata({7'd0, s_data}), .s_axis_tlast(s_last),
      .s_axis_tvalid(s_valid), .s_axis_tready(s_ready),
      .m_axis_tdata(m_data), .m_axis_tuser(m_user), .m_axis_tlast(m_last),
      .m_axis_tvalid(m_valid), .m_axis_tready(m_ready)
  );

  // The beats inside, oldest first, and the cycles in which the latest ones came.
  reg [2*(LATENCY+3)-1:0] queue = 0;
  reg [3:0] count = 0, due = 0;
  reg [LATENCY:0] arrivals = 0;
  wire enters = s_valid && s_ready, leaves = m_valid && m_ready;
  wire [LATENCY+1:0] history = {arrivals, enters};
  wire [3:0] kept = count - leaves;

  always @(posedge clk) begin
    started <= 1;
    was_reset <= rst;
    was_stalled <= !rst && m_valid && !m_ready;
    queue <= rst ? 0 : (queue >> 2 * leaves) | ({s_last, s_data} & {2{enters}}) << 2 * kept;
    count <= rst ? 0 : kept + enters;
    arrivals <= rst ? 0 : history;
    due <= rst ? 0 : due + history[LATENCY] - leaves;
  end

  wire wrong_beat = m_valid && {m_user, m_last, m_data} != {1'b0, queue[1], 7'd0, queue[0]};
  wire wrong_time = m_valid != (due != 0);
  wire withdrawn = was_stalled && !m_valid;
  wire needless_stall = !was_reset && !s_ready && count < LATENCY + 2;
  assign bad = started && (wrong_beat || wrong_time || withdrawn || needless_stall);
endmodule
