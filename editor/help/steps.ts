/** The tutorial. `{id}` in its words stands for that command's key. */
export interface Step {
  readonly title: string;
  readonly words: string;
  readonly code: string;
}

export const STEPS: readonly Step[] = [
  {
    title: 'A tone',
    words:
      'Every line that makes a signal plays. Change `220` and press {play}: the tone moves without starting again. {stop} stops.',
    code: 'sine(220)*.2',
  },
  {
    title: 'Signals move signals',
    words:
      'Any number can be a signal, and `f(x, …)` is also `x.f(…)`. Here a slow sine sweeps a filter. Point at a name to see what it does.',
    code: 'saw(110).lpf(sine(.2).exprange(200,3000),4)*.15',
  },
  {
    title: 'Arrays are channels',
    words:
      'An array makes one oscillator for each item, and `splay` spreads them between the speakers. Add a note to the chord.',
    code: 'saw([110,165.3,220.5,277]).lpf(sine(.2).exprange(200,3000),4).splay()*.1',
  },
  {
    title: 'Play it by hand',
    words:
      'Move the slider. Any other number moves too: put the cursor on it and press {raise} or {lower}, or drag it with Alt held.',
    code: 'saw([110,165.3,220.5,277]).lpf(slider(900,100,4000),4).splay()*.1',
  },
  {
    title: 'Voices in time',
    words:
      'A label names a voice. {mute} mutes the one under the cursor and {solo} solos it. {block} evaluates only the block that you are in.',
    code: 'bpm(112)\n\nbass: saw(seq([55,55,82.5,73.3])).lpf(beat().decay(.6)*1500+100,3)*.2\n\nbell: sine(seq([440,660,550,880,733],beat(4)))*beat(4).decay(.3).lag(.005)*.12',
  },
  {
    title: 'Feedback',
    words:
      'In `fb`, `y` is the result one sample ago. This oscillator bends its own phase; push the slider until it turns to chaos.',
    code: 'fb(y=>sine(110,y.lp1(3000)*slider(.2,0,1.5)))*.15',
  },
  {
    title: 'Music that organises itself',
    words:
      'Twelve clocks, each with its own rate, pull on each other. Raise the pull and hear them fall into step; lower it and they drift apart.',
    code: 'clocks=kuramoto(dup(12,i=>1.5+i/16),slider(.1,0,5))\nsplay(sine(dup(12,i=>110*(i+2)))*clocks.max(0)**8)*.12',
  },
  {
    title: 'Pass it on',
    words:
      'This one listens to itself and finds its own harmony, in under 140 characters. Change it, then press Share for a link that plays.',
    code: 'fb(y=>(mean(saw([200,302])).lpf(5**drift(1/8)*1e3,1.7)+saw(amp(3**drift(1/8)*3e3*y+1,.19)).lpf(1e3,1))/10)',
  },
];
