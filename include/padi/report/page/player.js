import { byId, inputById } from "./dom.js";

/** Owns the day that the page shows: the slider, the play button and their keys. */
export class Player {
  /**
   * @param {FieldData} field
   * @param {import("./calendar.js").Calendar} calendar
   */
  constructor({ firstDay, plants }, calendar) {
    this.first = firstDay;
    this.days = plants.length;
    this.last = firstDay + this.days - 1;
    this.day = this.last;
    this.calendar = calendar;
    /** @type {(() => void)[]} */
    this.followers = [];
    this.timer = 0;

    this.slider = inputById("slider");
    Object.assign(this.slider, { min: this.first, max: this.last });
    this.slider.addEventListener("input", () => this.goTo(this.slider.valueAsNumber));
    byId("play").addEventListener("click", () => this.toggle());
    document.addEventListener("keydown", (event) => this.press(event));
    byId("player").hidden = false;
    this.show(this.day);
  }

  /** The day, counted from 0. */
  get index() {
    return this.day - this.first;
  }

  /** @param {() => void} follower called whenever the day changes */
  follow(follower) {
    this.followers.push(follower);
  }

  /** @param {number} day */
  goTo(day) {
    this.pause();
    this.show(day);
  }

  /** @param {number} day */
  show(day) {
    this.day = Math.min(Math.max(day, this.first), this.last);
    const text = this.calendar.dated
      ? `${this.calendar.text(this.day)} · day ${this.day}`
      : `Day ${this.day}`;
    this.slider.value = String(this.day);
    this.slider.ariaValueText = text;
    byId("day").textContent = text;
    for (const follower of this.followers) follower();
  }

  pause() {
    clearInterval(this.timer);
    this.timer = 0;
    byId("play").textContent = "Play";
  }

  /** A season plays in 8 to 20 seconds or so, however long it is. */
  toggle() {
    if (this.timer) {
      this.pause();
      return;
    }
    if (this.day === this.last) this.show(this.first);
    const step = Math.ceil(this.days / 250);
    const delay = Math.min(Math.max(8000 / this.days, 80), 500);
    byId("play").textContent = "Pause";
    this.timer = setInterval(() => {
      this.show(this.day + step);
      if (this.day === this.last) this.pause();
    }, delay);
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
    const target = /** @type {Element} */ (event.target);
    const takesSpace = target.matches("button, summary, [type=checkbox]");
    if (event.key === " " && !takesSpace) this.toggle();
    else if (event.key === "," || (event.key === "ArrowLeft" && target !== this.slider)) {
      this.goTo(this.day - 1);
    } else if (event.key === "." || (event.key === "ArrowRight" && target !== this.slider)) {
      this.goTo(this.day + 1);
    } else return;
    event.preventDefault();
  }
}
