// One component's line to the server. One message travels at a time, and meanwhile only the latest value of each
// control is kept. A message that gets no answer is sent again, and in the end given up.

const FIRST_WAIT_MS = 3000
const TRIES = 4 // each waits twice as long as the one before: 45 s in all
const SLOWEST_BYTES_PER_MS = 10

const waiting = new Set()

class Line {
  // `redraw` puts the controls back to what the server last said.
  constructor(model, redraw) {
    Object.assign(this, {model, redraw, queued: new Map(), sent: new Map(), serial: model.serial, size: 0, ready: false})
  }

  get unanswered() {
    return new Set([...this.queued.keys(), ...this.sent.keys()])
  }

  open() {
    this.ready = true
    this.advance()
  }

  close() {
    clearTimeout(this.timer)
    Object.assign(this, {queued: new Map(), sent: new Map(), size: 0})
    waiting.delete(this)
    ileos.showBusy?.()
  }

  send(key, value) {
    if (ileos.isLost?.()) return this.redraw()
    this.queued.delete(key)
    this.queued.set(key, value)
    this.advance()
  }

  advance() {
    if (this.ready && (!this.sent.size || this.model.serial >= this.first)) {
      clearTimeout(this.timer)
      Object.assign(this, {sent: this.queued, queued: new Map(), size: 0})
      if (this.sent.size) {
        this.first = Math.max(this.serial, this.model.serial) + 1
        this.size = JSON.stringify([...this.sent]).length
        this.transmit(0)
      }
    }
    this.sent.size || this.queued.size ? waiting.add(this) : waiting.delete(this)
    ileos.showBusy?.()
  }

  transmit(tried) {
    if (tried === TRIES) {
      this.close()
      this.redraw()
      return ileos.unanswered?.()
    }
    this.serial = this.first + tried
    this.model.send_msg({serial: this.serial, first: this.first, changes: [...this.sent]})
    // All lines share one socket, so a large upload holds up the others too.
    const inTransit = [...new Set([this, ...waiting])].reduce((sum, line) => sum + line.size, 0)
    const wait = FIRST_WAIT_MS * 2 ** tried + inTransit / SLOWEST_BYTES_PER_MS
    this.timer = setTimeout(() => this.transmit(tried + 1), wait)
  }
}

ileos.Line = Line
ileos.waiting = waiting
