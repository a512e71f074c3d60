// Prints what MPXJ makes of schedules: for each file its status date, then a line for each task.
import java.time.LocalDateTime;
import net.sf.mpxj.*;
import net.sf.mpxj.reader.UniversalProjectReader;

public class Mpxj {
  public static void main(String[] files) throws Exception {
    for (String file : files) {
      try {
        ProjectFile project = new UniversalProjectReader().read(file);
        System.out.println("file\t" + day(project.getProjectProperties().getStatusDate()));
        for (Task task : project.getChildTasks()) print(task);
      } catch (MPXJException refusal) {
        System.out.println("file\trefused");
      }
    }
  }

  static void print(Task task) {
    Number percent = task.getPercentCompleteType() == null ? task.getPercentageComplete() : switch (task.getPercentCompleteType()) {
      case PHYSICAL -> task.getPhysicalPercentComplete();
      case UNITS -> task.getPercentageWorkComplete();
      default -> task.getPercentageComplete();
    };
    if (task.getName() != null && task.getOutlineLevel() > 0)
      System.out.println(String.join("\t", "task", task.getName(), "" + task.getOutlineLevel(), day(task.getStart()),
          day(task.getFinish()), "" + percent, "" + task.getMilestone(), "" + task.getActive()));
    for (Task child : task.getChildTasks()) print(child);
  }

  static String day(LocalDateTime time) {
    return time == null ? "" : time.toLocalDate().toString();
  }
}
