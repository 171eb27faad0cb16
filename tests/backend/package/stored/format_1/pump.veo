// An instance of pump, to copy into your design.

  wire clk;                           // in: rising edge
  wire rst_n;                         // in: asynchronous, active low
  wire step;                          // in: this cycle's inputs are a step; while low, the state holds
  wire step_done;                     // out: this cycle's outputs answer a step
  wire env_fault;                     // out: an input has broken its range or an assumption, since reset
  wire signed [8:0] level;            // in: int[-10..200]
  wire stop_0;                        // in: stop[0]: bool
  wire stop_1;                        // in: stop[1]: bool
  wire [7:0] wanted;                  // in: hint, ufixed<8,2>, value = port / 4
  wire [7:0] flow;                    // out: ufixed<8,2>, value = port / 4
  wire mode;                          // out: 0 = OFF, 1 = RUN

  pump u_pump (
      .clk(clk),
      .rst_n(rst_n),
      .step(step),
      .step_done(step_done),
      .env_fault(env_fault),
      .level(level),
      .stop_0(stop_0),
      .stop_1(stop_1),
      .wanted(wanted),
      .flow(flow),
      .mode(mode)
  );
