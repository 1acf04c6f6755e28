#pragma once

// All that lies behind interface.hpp. It takes minutes to compile, so a package includes it in one
// source file. Link padi::scenarios.

#include <padi/host/detail/background_task.hpp>
#include <padi/host/detail/experiments.hpp>
#include <padi/host/detail/runs.hpp>
#include <padi/host/detail/stepped_field.hpp>
#include <padi/host/interface.hpp>

#include <istream>
#include <memory>
#include <sstream>
#include <string>
#include <string_view>
#include <utility>

namespace padi::host {

/// What both packages call an option that neither has a word of its own for.
inline std::string usual_option(std::string_view name) {
    if (name == "checkpoint") return "cannot save to";
    return name == "force" ? "once it is removed, padi" : std::string{name};
}

/// The argument that is short for a key, or nothing.
inline std::string usual_shortcut(std::string_view key) {
    if (key == "weather.file") return "the argument weather";
    return key == "preset" ? "the preset" : "";
}

/// A library whose messages are in one host's words.
class WordedLibrary final : public Library {
public:
    explicit WordedLibrary(const Wording& wording) : wording_{wording} {}

    std::unique_ptr<Task> start(std::string_view task, Value arguments) const override {
        return std::make_unique<BackgroundTask>([work = work_for(task),
                                                 table = std::move(arguments),
                                                 words = wording_](TaskState& state) {
            return work({table, words}, state);
        });
    }

    std::unique_ptr<SteppedField> field(const Value& table) const override {
        const Arguments arguments{table, wording_};
        RunOptions options = arguments.run_options(true);
        options.resumable = true;
        const auto restore = [&](std::istream& in) { return restored(in, options); };
        if (arguments.has("path")) return from_checkpoint_file(arguments, restore);
        if (arguments.has("bytes")) {
            std::istringstream bytes{arguments["bytes"].text};
            return restore(bytes);
        }
        const Scenario scenario = scenario_of(arguments);
        if (scenario.settings().model != scenarios::ModelName::bydv)
            refuse("only the aphids' field can be stepped: model = ", scenario.get("model"),
                   " runs whole, with ", wording_.option("run"));
        return std::make_unique<FieldWithHistory>(
            scenarios::prepared(scenarios::make_plan(scenario), options), options, nullptr);
    }

private:
    using Work = Outcome (*)(const Arguments&, TaskState&);

    static Work work_for(std::string_view task) {
        if (task == "run") return run_task;
        if (task == "resume") return resume_task;
        if (task == "report") return report_task;
        if (task == "ensemble") return experiment_task<Design::Kind::ensemble>;
        if (task == "sensitivity") return experiment_task<Design::Kind::sensitivity>;
        if (task == "contrast") return experiment_task<Design::Kind::contrast>;
        if (task == "fit") return experiment_task<Design::Kind::fit>;
        refuse("unknown task ", task);
    }

    std::unique_ptr<SteppedField> restored(std::istream& in, const RunOptions& options) const {
        Checkpoint saved{in};
        auto field = std::make_unique<FieldWithHistory>(scenarios::resumed_run(saved, {}, wording_),
                                                        options, &saved);
        if (in.peek() != std::istream::traits_type::eof()) detail::damaged("bytes follow its end");
        return field;
    }

    Wording wording_;
};

}  // namespace padi::host
