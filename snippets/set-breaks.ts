// A breakbeat set: ghost notes, a fill every fourth bar, a detuned bass and an electric piano.
bpm(168)
swing(.1)

const bar = beats / 4 % 32
const dropped = bar >= 4 && bar < 28

const kicks = pat('<[1 ~ .8 ~ ~ ~ ~ ~ ~ ~ 1 .6 ~ ~ ~ ~]!2 [1 ~ ~ ~ ~ ~ .7 ~ ~ ~ 1 ~ ~ ~ ~ ~] 1(3,8)>')
const snares = pat(`<
  [~ ~ ~ ~ 1 ~ ~ .3 ~ .35 ~ ~ 1 ~ ~ .3?]!3
  [[~ ~ ~ ~ 1 ~ ~ .4] [.5 .6 [.7 .7] 1 | .7*6 | [1 .4 .4]*2 .9*4]]
>`)
const low = kick(kicks, 58, .3, .7) * dropped.lag(.02)
const kit = low + snare(snares, pat('<200!3 [200 [230 260]]>'), .25, .55)
  + hat(pat('[.9 .3? .6 .3?]*4'), choose([.08, .08, .08, .3], beat(2))) * .45

drums: xfade(kit, kit.crush(7, 9000), .4).compress(-16, 3).reverb(.6, .12) * 1.1

const root = pat('<f1@3 [f1 ab1] db1@2 eb1 [eb1 c2]>').lag(.15)
bass: (saw(root * [2, 2.03]).lpf(sine(tempo / 240).exprange(180, 900), 2).drive(4) * .35 + sine(root) * .5)
  .compress(-24, 6, { side: low, release: .3 }) * dropped.lag(.2) * .45

const harmony = pat('<f3:min9@4 db3:maj9@2 eb3:9@2>')
const touch = perc(pat('x ~ ~ x? ~ ~ <~ x> ~'), 2.5, .004)
piano: (fm(harmony * 2, 1, touch * 1.6) * touch).splay().chorus().echo().reverb(3) * .15
