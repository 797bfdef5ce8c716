/**
 * Edits, each with the piece that continuity predicts. The prediction is played from the start with no edit;
 * in it, `late` turns true at the moment of the edit. Where there is none, the new text is its own prediction.
 */

/** Chaotic: the least disturbance grows until nothing is alike. */
const CHAOS = 'fb(y=>sin(y.delay(.0031).lp1(900)*40+saw(31.7)))';
const FLOCK = (list) => `kuramoto(${list},0)`;

export const EDITS = {
  numbers: [
    ['sine(221.3)*.1', 'sine(221.3)*.8'],
    ['sine(221.3)', 'sine(333.1)', 'sine(late?333.1:221.3)'],
    ['saw(57.1).lpf(300,9)', 'saw(57.1).lpf(700,9)', 'saw(57.1).lpf(late?700:300,9)'],
    ['saw(57.1).lpf(300,9)', 'saw(61.3).lpf(500,7)', 'saw(late?61.3:57.1).lpf(late?500:300,late?7:9)'],
    [
      'sine(221.3+sine(5.1)*9)',
      'sine(301.3+sine(3.3)*20)',
      'sine((late?301.3:221.3)+sine(late?3.3:5.1)*(late?20:9))',
    ],
    ['fb(y=>y*.9999+dirac())', 'fb(y=>y*.99995+dirac())', 'fb(y=>y*(late?.99995:.9999)+dirac())'],
    ['dirac().comb(.013,2)', 'dirac().comb(.013,9)', 'dirac().comb(.013,late?9:2)'],
    ['sine(rand(200,300))*.1', 'sine(rand(200,300))*.5'],
    ['sine(rand(200,300))', 'sine(rand(400,500))', 'sine(rand(late?400:200,late?500:300))'],
    ['drift(7.7)', 'drift(3.1)', 'drift(late?3.1:7.7)'],
    ['line(0,1,2)', 'line(0,.5,2)'],
    ['kuramoto([201,203.3,206],1)', 'kuramoto([201,203.3,206],9)', 'kuramoto([201,203.3,206],late?9:1)'],
    [
      'a: sine(221.3)\nb: sine(333.1)*.5',
      'a: sine(333.1)\nb: sine(447.7)*.5',
      'sine(late?333.1:221.3);sine(late?447.7:333.1)*.5',
    ],
  ],
  'a number becomes a signal': [
    ['sine(221.3)', 'sine(221.3+time*40)', 'sine(221.3+(late?time*40:0))'],
    ['saw(57.1).lpf(400,8)', 'saw(57.1).lpf(400+time*900,8)', 'saw(57.1).lpf(400+(late?time*900:0),8)'],
    ['sine(221.3)', 'sine(slider(221.3,100,400))'],
    ['sine(221.3)', 'sine(221.3+sine(0)*9)'],
    ['noise().delay(.2)', 'noise().delay(.2+time*0)'],
  ],
  'layout and comments': [
    [CHAOS, `// chaos\n${CHAOS} /* still */`],
    [CHAOS, CHAOS.replace(/[(+*]/g, '$&\n  ').replace('.0031', '3.1e-3')],
    ['saw(57.1).lpf(300,9)', 'lpf(saw(57.1), 300, 9);'],
    [`x=${CHAOS};x`, `const x: unknown = ${CHAOS};\nx`],
  ],
  voices: [
    [CHAOS, `sine(0)\n${CHAOS}`],
    [`noise()*.1\n${CHAOS}`, CHAOS],
    [`saw(57.1)\n${CHAOS}`, `${CHAOS}\nsaw(57.1)`],
    ['sine(221.3)\nsine(333.1)', 'sine(333.1)\nsine(221.3)'],
    [
      'sine(221.3)\nsine(333.1)',
      'sine(111.1)\nsine(221.3)\nsine(333.1)',
      'sine(late?111.1:0)+sine(221.3)+sine(333.1)',
    ],
    ['sine(111.1)\nsine(221.3)\nsine(333.1)', 'sine(111.1)\nsine(333.1)'],
    ['sine(111.1)\nsine(221.3)\nsine(333.1)', 'sine(333.1)\nsine(221.3)'],
    ['sine(221.3)', 'sine(221.3)\nsine(221.3)', 'sine(221.3)+sine(late?221.3:0)'],
    ['sine(221.3)*.5', 'sine(221.3)*.25\nsine(221.3)*.5', 'sine(221.3)*.5+sine(late?221.3:0)*.25'],
    ['noise().lp1(100)\nnoise().lp1(900)', 'noise().lp1(900)', '_:noise().lp1(100)\nnoise().lp1(900)'],
    [
      'sine(221.3)*.1\nsine(333.1)*.2',
      'sine(335)*.2\nsine(222)*.1',
      'sine(late?222:221.3)*.1+sine(late?335:333.1)*.2',
    ],
    [
      'a: sine(221.3)\nb: sine(333.1)',
      'b: sine(200)\na: sine(400)',
      'sine(late?400:221.3)+sine(late?200:333.1)',
    ],
    ['v=f=>saw(f).lpf(500,5);v(57.1);v(83.3)', 'v=f=>saw(f).lpf(500,5);v(0);v(83.3);v(57.1)'],
  ],
  wrapping: [
    ['saw(57.1)', 'saw(57.1).lpf(2000)', undefined, { settle: 0.05 }],
    [CHAOS, `lpf(${CHAOS},2000)`, undefined, { settle: 0.05 }],
    [`${CHAOS}.hpf(2000)`, CHAOS],
    ['dirac().ring(301,9)', 'tanh(dirac().ring(301,9)*3)'],
    ['dirac().lpf(100,900)*99', 'dirac().lpf(9000).lpf(100,900)*99', 'dirac().lpf(100,900)*99'],
    ['dirac().lpf(100,900)*99', 'dirac().lpf(100,900).lpf(5000)*99', undefined, { settle: 0.05 }],
    ['fb(y=>y*.9999+dirac())', 'fb(y=>tanh(y)*.9999+dirac())', 'fb(y=>(late?tanh(y):y)*.9999+dirac())'],
    [
      'fb(y=>y.delay(.01)*.99+sine(3.3)*.01)',
      'fb(y=>y.delay(.01).lp1(23000)*.99+sine(3.3)*.01)',
      undefined,
      { tolerance: 0.05 },
    ],
    ['fb(y=>clip(y,-9,9).delay(.01)*.99+dirac())', 'fb(y=>y.delay(.01)*.99+dirac())'],
    ['saw(57.1).lpf(300,9)', 'saw(57.1).lpf(300,9).pan(.3)'],
  ],
  names: [
    [`a=${CHAOS};a*.5`, `wild=${CHAOS};wild*.5`],
    [`lead: ${CHAOS}`, `solo: ${CHAOS}`],
    [`${CHAOS}*.5`, `x=${CHAOS}\nx*.5`],
    [`x=${CHAOS}\nx*.5`, `${CHAOS}*.5`],
    [`${CHAOS}*.5`, `function wild(g){return ${CHAOS}*g}\nwild(.5)`],
    ['f=p=>saw(p).lpf(300,9);f(57.1)+f(83.3)', 'saw(57.1).lpf(300,9)+saw(83.3).lpf(300,9)'],
    [`x=${CHAOS};x*.5;x*.25`, `${CHAOS}*.5;${CHAOS}*.25`],
    ['a: sine(221.3)\nb: saw(57.1)', 'b: sine(221.3)\na: saw(57.1)'],
    ['low: sine(221.3)', 'high: sine(333.1)', 'sine(late?333.1:221.3)'],
    ['sine(221.3)+saw(57.1).lpf(300,9)', 'sine(221.3)\nsaw(57.1).lpf(300,9)'],
    ['sine(221.3)\nsaw(57.1).lpf(300,9)', 'saw(57.1).lpf(300,9)+sine(221.3)'],
  ],
  'waveform and filter type': [
    ['sine(221.3)', 'saw(221.3)'],
    ['saw(221.3)', 'pulse(221.3,.3)'],
    ['tri(221.3)', 'phasor(221.3)'],
    ['sine(221.3)', 'tri(333.1)', 'tri(late?333.1:221.3)'],
    ['sine(3.3)', 'impulse(3.3)'],
    ['jump(7.7)', 'wander(7.7)'],
    ['dirac().lpf(100,900)*99', 'dirac().hpf(100,900)*99'],
    ['saw(57.1).bpf(300,50)', 'saw(57.1).notch(300,50)'],
    ['lp1(1,.3)', 'hp1(1,.3)'],
    ['lp1(1,30)', 'lpf(1,.1)', 'time*0+1', { tolerance: 1e-3 }],
  ],
  channels: [
    [
      'sine([221.3,333.1]).sum()',
      'sine([221.3,333.1,447.7]).sum()',
      'sine([221.3,333.1,late?447.7:0]).sum()',
    ],
    [
      'sine([221.3,333.1]).sum()',
      'sine([111.1,221.3,333.1]).sum()',
      'sine([late?111.1:0,221.3,333.1]).sum()',
    ],
    ['sine([111.1,221.3,333.1])', 'sine([111.1,333.1])'],
    ['sine(221.3)', 'sine([221.3,333.1])', 'sine([221.3,late?333.1:0])'],
    ['dup(40,i=>saw(50.1+i).lpf(300,5)).mean()', 'dup(13,i=>saw(50.1+i).lpf(300,5)).mean()'],
    [
      'dup(9,i=>sine(50.1+i)).mean()',
      'dup(20,i=>sine(50.1+i)).mean()',
      'dup(20,i=>sine(i<9||late?50.1+i:0)).mean()',
    ],
    ['dup(9,_=>sine(rand(99,999)))', 'dup(5,_=>sine(rand(99,999)))'],
    ['sine([221.3,333.1])', 'dup(2,i=>sine([221.3,333.1][i]))'],
    [FLOCK('[201,203.3,206,211]'), FLOCK('[201,203.3]')],
    [FLOCK('[201,203.3]'), `${FLOCK('[201,203.3,206]')}.slice(0,2)`],
  ],
  delays: [
    ['noise().delay(.3)', 'noise().delay(.1)'],
    ['noise().delay(.1,1)', 'noise().delay(.4,1)'],
    ['noise().delay(.3)', 'noise().delay(.33)'],
    ['(noise()*(time>.45)).delay(.1)', '(noise()*(time>.45)).delay(.35)'],
    ['(noise()*(time>.45)).delay(.1)', '(noise()*(time>.45)).delay(.1,60)'],
    ['dirac().comb(.11,9)', 'dirac().comb(.11,9,3)'],
  ],
  muting: [
    [`a: ${CHAOS}`, `_a: ${CHAOS}`, undefined, { forgetful: true }],
    [`_a: ${CHAOS}`, `a: ${CHAOS}`],
    [`_a: ${CHAOS}\nb: sine(221.3)`, `${CHAOS}\n_b: sine(221.3)`],
  ],
  id: [
    [
      "sine(221.3).id('a')+sine(333.1).id('b')*.5",
      "sine(333.1).id('a')+sine(221.3).id('b')*.5",
      'sine(late?333.1:221.3)+sine(late?221.3:333.1)*.5',
    ],
    [
      "one: saw(57.1).lpf(300,9).id('x')",
      "two: noise()*0\nthree: [0,abs(tri(99).lpf(200,7).id('x'))]",
      '[0,abs(lpf(late?tri(f=late?99:57.1):saw(f),late?200:300,late?7:9))]',
    ],
    [CHAOS, `${CHAOS}.id('wild')`],
  ],
  'several at once': [
    [
      `bass: saw(57.1).lpf(300,9)\n${CHAOS}*.1\nsine(221.3)`,
      `// new\nx=${CHAOS}\nlow: lpf(pulse(57.1),300,9)*0\ntanh(x)*.2\ntri(221.3)`,
    ],
    [
      'a=sine(5.1);lead: saw(221.3+a*9).lpf(900)\nnoise().delay(.3)*.1',
      'echo: noise().delay(.2)*.3\nconst wobble=sine(5.1)\nsolo: tri(221.3+wobble*9)',
    ],
    ['sine(221.3).lp1(50).hp1(20)*9', 'sine(221.3).hp1(20).lp1(50)*9', undefined, { settle: 0.3 }],
  ],
};
