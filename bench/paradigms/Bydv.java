// The design of objects.cpp in Java, with full plants.
//
//   echo SIDE SEED RUNS | java Bydv

import java.util.ArrayList;
import java.util.List;
import java.util.Scanner;
import java.util.SplittableRandom;
import java.util.StringJoiner;

public final class Bydv {
    static final int FIRST_DAY = 70;
    static final int LAST_DAY = 100;
    static final int IMMIGRATION_DAYS = 4;
    static final double IMMIGRANTS_PER_PLANT = 0.002;
    static final double INFECTIVE_FRACTION = 0.1;
    static final double MOVE_PROBABILITY = 0.05;
    static final int PLANT_INCUBATION_DAYS = 4;
    static final int APHID_INCUBATION_DAYS = 2;

    /** A day's rates, from its mean temperature. */
    static final class Climate {
        final float nymphAgeing;
        final float adultAgeing;
        private final double fecundity;
        private final double noBirth;

        Climate(double celsius) {
            double heat = Math.max(0, Math.min(celsius, 26) - 4);
            nymphAgeing = (float) (heat / 111);
            adultAgeing = (float) (heat / 69);
            fecundity = 0.234 * heat;
            noBirth = Math.exp(-fecundity);
        }

        /** A Poisson number, by inversion. */
        int litter(SplittableRandom random) {
            int born = 0;
            double left = random.nextDouble();
            for (double mass = noBirth; left >= mass && mass > 0; mass *= fecundity / ++born) {
                left -= mass;
            }
            return born;
        }
    }

    static final class Report {
        long nymphs, wingless, winged, aphidsIncubating, aphidsInfective;
        long births, deaths, emigrants, plantsIncubating, plantsInfected;

        String row(int day) {
            var row = new StringJoiner(",");
            for (long count : new long[] {day, nymphs, wingless, winged, nymphs + wingless + winged,
                    aphidsIncubating, aphidsInfective, births, deaths, emigrants, plantsIncubating,
                    plantsInfected}) {
                row.add(Long.toString(count));
            }
            return row.toString();
        }
    }

    /** A plant or an aphid, as a host of the virus. */
    abstract static class Host {
        private boolean caught;
        private int daysLeft;

        boolean incubating() { return daysLeft > 0; }
        boolean infectious() { return caught && daysLeft == 0; }

        void catchVirus(int incubationDays) {
            if (!caught) daysLeft = incubationDays;
            caught = true;
        }

        void incubate() {
            if (incubating()) daysLeft--;
        }
    }

    interface LifeStage {
        float ageing(Climate climate);
        int litter(Climate climate, SplittableRandom random);
        /** Null if death comes next. */
        LifeStage next();
        void countIn(Report report);
    }

    static final class Nymph implements LifeStage {
        public float ageing(Climate climate) { return climate.nymphAgeing; }
        public int litter(Climate climate, SplittableRandom random) { return 0; }
        public LifeStage next() { return new Wingless(); }
        public void countIn(Report report) { report.nymphs++; }
    }

    abstract static class Adult implements LifeStage {
        public float ageing(Climate climate) { return climate.adultAgeing; }
        public int litter(Climate climate, SplittableRandom random) {
            return climate.litter(random);
        }
        public LifeStage next() { return null; }
    }

    static final class Wingless extends Adult {
        public void countIn(Report report) { report.wingless++; }
    }

    static final class Winged extends Adult {
        public void countIn(Report report) { report.winged++; }
    }

    /** The state pattern's context: what depends on the life stage is left to that object. */
    static final class Aphid extends Host {
        private LifeStage stage;
        private float age;

        Aphid(LifeStage stage, float age) {
            this.stage = stage;
            this.age = age;
        }

        /** Returns whether it is still alive. */
        boolean growOlder(Climate climate) {
            age += stage.ageing(climate);
            if (age > 1) {
                stage = stage.next();
                age = 0;
            }
            return stage != null;
        }

        int litter(Climate climate, SplittableRandom random) {
            return stage.litter(climate, random);
        }

        void feedOn(Plant plant) {
            incubate();
            if (infectious()) plant.catchVirus(PLANT_INCUBATION_DAYS);
            if (plant.infectious()) catchVirus(APHID_INCUBATION_DAYS);
        }

        void countIn(Report report) {
            stage.countIn(report);
            if (incubating()) report.aphidsIncubating++;
            if (infectious()) report.aphidsInfective++;
        }
    }

    record Mover(int from, Aphid aphid) {}

    static final class Plant extends Host {
        private final int place;
        private final List<Aphid> aphids = new ArrayList<>();

        Plant(int place) { this.place = place; }

        void receive(Aphid aphid) { aphids.add(aphid); }

        /** Newborns join the end, and so have their turn today. */
        void liveDay(Climate climate, SplittableRandom random, List<Mover> movers, Report report) {
            incubate();
            int staying = 0;
            for (int turn = 0; turn < aphids.size(); turn++) {
                Aphid aphid = aphids.get(turn);
                if (!aphid.growOlder(climate)) {
                    report.deaths++;
                    continue;
                }
                for (int left = aphid.litter(climate, random); left > 0; left--, report.births++) {
                    receive(new Aphid(new Nymph(), 0));
                }
                if (random.nextDouble() < MOVE_PROBABILITY) {
                    movers.add(new Mover(place, aphid));
                } else {
                    aphid.feedOn(this);
                    aphids.set(staying++, aphid);
                }
            }
            if (staying < aphids.size()) aphids.subList(staying, aphids.size()).clear();
        }

        void countIn(Report report) {
            if (incubating()) report.plantsIncubating++;
            if (infectious()) report.plantsInfected++;
            for (Aphid aphid : aphids) aphid.countIn(report);
        }
    }

    static final class Field {
        // Of 20 equal chances, 6 go each way along the row, 2 each way across and 1 to each corner.
        private static final int[] DX =
                {-1, -1, -1, -1, -1, -1, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, -1, 1, -1, 1};
        private static final int[] DY =
                {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, -1, -1, 1, 1, -1, -1, 1, 1};

        private final int side;
        private final Plant[] plants;

        Field(int side) {
            this.side = side;
            plants = new Plant[side * side];
            for (int place = 0; place < plants.length; place++) plants[place] = new Plant(place);
        }

        void takeImmigrants(SplittableRandom random) {
            for (long left = Math.round(IMMIGRANTS_PER_PLANT * plants.length); left > 0; left--) {
                var aphid = new Aphid(new Winged(), 0.5f);
                if (random.nextDouble() < INFECTIVE_FRACTION) aphid.catchVirus(0);
                plants[random.nextInt(plants.length)].receive(aphid);
            }
        }

        Report liveDay(Climate climate, SplittableRandom random) {
            var report = new Report();
            var movers = new ArrayList<Mover>();
            for (Plant plant : plants) plant.liveDay(climate, random, movers, report);
            for (Mover mover : movers) {
                int step = random.nextInt(DX.length);
                int x = mover.from() % side + DX[step];
                int y = mover.from() / side + DY[step];
                if (x < 0 || x >= side || y < 0 || y >= side) {
                    report.emigrants++;
                } else {
                    Plant plant = plants[y * side + x];
                    plant.receive(mover.aphid());
                    mover.aphid().feedOn(plant);
                }
            }
            for (Plant plant : plants) plant.countIn(report);
            return report;
        }
    }

    private Bydv() {}

    public static void main(String[] arguments) {
        var input = new Scanner(System.in);
        int side = input.nextInt();
        var random = new SplittableRandom(input.nextInt());
        int runs = input.nextInt();
        if (side < 1 || side > 30_000) throw new IllegalArgumentException("SIDE is 1 to 30000");
        System.out.println("day,nymphs,wingless,winged,aphids,aphids_incubating,aphids_infective,"
                + "births,deaths,emigrants,plants_incubating,plants_infected");
        for (int run = 0; run < runs; run++) {
            var field = new Field(side);
            for (int day = FIRST_DAY; day <= LAST_DAY; day++) {
                if (day < FIRST_DAY + IMMIGRATION_DAYS) field.takeImmigrants(random);
                System.out.println(field.liveDay(new Climate(10), random).row(day));
            }
        }
    }
}
