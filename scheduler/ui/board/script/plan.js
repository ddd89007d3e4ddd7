// The plan that drawing.py sends, arranged for drawing and for finding what lies under the pointer.

const DAY_OFF_WIDTH = 0.4; // of a working day's, to leave the room to the work

export class Plan {
  constructor(text) {
    Object.assign(this, JSON.parse(text));
    this.daysOff = new Map(this.daysOff);
    this.shortDays = new Map(this.shortDays);
    this.runs = this.runs.map(([shaft, first, last, place, side, stage, quantity, pin]) => {
      return { shaft, first, last, place, order: this.orders[place], side, stage, quantity, pin };
    });
    this.byShaft = Array.from({ length: this.capacity + 1 }, () => []);
    for (const run of this.runs) this.byShaft[run.shaft].push(run);
    this.blocks = joined(this.runs, (run) => `${run.place} ${run.side} ${run.stage} ${run.pin}`);
    this.changed = joined(
      this.changed.map(([shaft, first, last]) => ({ shaft, first, last })),
      () => "",
    );
    this.edges = [0];
    for (let day = this.axis[0]; day <= this.axis[1]; day++) {
      this.edges.push(this.edges.at(-1) + (this.isOff(day) ? DAY_OFF_WIDTH : 1));
    }
  }

  isOff(day) {
    return this.daysOff.has(day);
  }

  /** How far along the axis a day begins, in widths of a working day. `day` may have a fraction. */
  position(day) {
    const index = Math.min(Math.max(Math.floor(day) - this.axis[0], 0), this.edges.length - 2);
    return this.edges[index] + (day - this.axis[0] - index) * (this.edges[index + 1] - this.edges[index]);
  }

  /** The reverse of `position`. */
  dayAt(position) {
    let [low, high] = [0, this.edges.length - 2];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.edges[middle] <= position) low = middle;
      else high = middle - 1;
    }
    return this.axis[0] + low + (position - this.edges[low]) / (this.edges[low + 1] - this.edges[low]);
  }

  workingDays(first, last) {
    const days = [];
    for (let day = first; day <= last; day++) if (!this.isOff(day)) days.push(day);
    return days;
  }

  /** The working day that lies `steps` working days after `day`, or before it if `steps` is negative. */
  stepped(day, steps) {
    let reached = day;
    for (let left = Math.abs(steps); left > 0; ) {
      reached += Math.sign(steps);
      if (!this.isOff(reached)) left--;
    }
    return reached;
  }

  runAt(shaft, day) {
    return this.byShaft[shaft]?.find((run) => run.first <= day && day <= run.last);
  }

  outageAt(shaft, day) {
    return this.outages.find((out) => out.shaft === shaft && out.first <= day && day <= out.last);
  }

  machineOf(shaft) {
    return this.machines.find((machine) => machine.first <= shaft && shaft <= machine.last);
  }

  /** An order with its blocks and its first and last day; null if the plan does not have it. */
  workOf(id) {
    const blocks = this.blocks.filter((block) => block.order.id === id);
    if (!blocks.length) return null;
    const first = blocks.reduce((day, block) => Math.min(day, block.first), Infinity);
    const last = blocks.reduce((day, block) => Math.max(day, block.last), -Infinity);
    return { order: blocks[0].order, blocks, first, last };
  }
}

/** Runs of one kind and the same days, on neighbouring shafts, become a block. That has more room for a label. */
function joined(runs, kindOf) {
  const blocks = [];
  const latest = new Map();
  for (const run of runs) {
    const key = `${kindOf(run)} ${run.first} ${run.last}`;
    const above = latest.get(key);
    if (above?.lastShaft === run.shaft - 1) {
      above.lastShaft = run.shaft;
    } else {
      blocks.push({ ...run, lastShaft: run.shaft });
      latest.set(key, blocks.at(-1));
    }
  }
  return blocks;
}
